//! What each agent wants next: where it comes in, the places it visits, and where it leaves.

mod arrivals;
mod choice;
mod door;
mod doorkeeper;
mod doorway;
mod exit;
mod goal;
mod guidance;
mod itinerary;
mod mending;
mod order;
mod outlook;
mod queue;
mod source;
mod stage;
mod timing;
mod waiting;

pub use arrivals::Arrival;
pub use door::{Door, Side};
pub use exit::{Exit, ExitChoice};
pub use guidance::Homing;
pub use source::{Entry, Source};
pub use stage::{Stage, Task};
pub use timing::Timing;

pub(crate) use arrivals::{Timetable, Turn, spots_around};
pub(crate) use choice::{
    FALLOFFS_BETWEEN_CHOICES, Traveller, WORTH_CHANGING, nearest_exit, quickest_exits,
};
pub(crate) use door::{DoorState, INSTANT, Leaf, Standing};
pub(crate) use doorkeeper::{Comer, Doorkeeper};
pub(crate) use exit::OpenExits;
pub(crate) use goal::Goal;
pub(crate) use guidance::Guidance;
pub(crate) use itinerary::{Choosing, Detour, Itinerary, Places, Progress, Stop};
pub(crate) use mending::{Mender, Verdict, fractions_of};
pub(crate) use order::Order;
pub(crate) use outlook::{Conditions, Outlook, TRIANGLES_BETWEEN_OUTLOOKS};
pub(crate) use queue::{Approach, Counter, Queue};
pub(crate) use source::Gate;
pub(crate) use waiting::{Newcomer, Stay};
