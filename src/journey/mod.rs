//! What each agent wants next: where it comes in, the places it visits, and where it leaves.

mod choice;
mod exit;
mod goal;
mod guidance;
mod itinerary;
mod source;

pub use exit::{Exit, ExitChoice};
pub use guidance::Homing;
pub use source::{Entry, Source};

pub(crate) use choice::{FALLOFFS_BETWEEN_CHOICES, Traveller, quickest_exits};
pub(crate) use exit::OpenExits;
pub(crate) use goal::Goal;
pub(crate) use guidance::Guidance;
pub(crate) use itinerary::{Itinerary, Places, Progress};
pub(crate) use source::Gate;
