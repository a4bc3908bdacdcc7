//! What each agent wants next: where it comes in, the places it visits, and where it leaves.

mod arrivals;
mod choice;
mod doorway;
mod exit;
mod goal;
mod guidance;
mod itinerary;
mod mending;
mod outlook;
mod source;

pub use arrivals::Arrival;
pub use exit::{Exit, ExitChoice};
pub use guidance::Homing;
pub use source::{Entry, Source};

pub(crate) use arrivals::{Timetable, Turn, spots_around};
pub(crate) use choice::{FALLOFFS_BETWEEN_CHOICES, Traveller, nearest_exit, quickest_exits};
pub(crate) use exit::OpenExits;
pub(crate) use goal::Goal;
pub(crate) use guidance::Guidance;
pub(crate) use itinerary::{Choosing, Itinerary, Places, Progress};
pub(crate) use mending::{Mender, Verdict, fractions_of};
pub(crate) use outlook::{Outlook, TRIANGLES_BETWEEN_OUTLOOKS};
pub(crate) use source::Gate;
