//! Changing a simulation while it runs.

use super::entry::gates_of;
use super::flock::{Changes, Flock};
use super::review::Review;
use super::site::Site;
use super::{Model, Scenario, ScenarioError, Simulation};
use crate::geometry::Shape;
use crate::journey::Detour;
use crate::routing::RouteHint;

/// Where an agent can be [sent](Simulation::send).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Destination {
    /// One of its group's exits, by name or else by number. It leaves by no other.
    Exit(String),
    /// A place, where it stays until it is sent on.
    Place(Shape),
    /// Its group's exits or target, as if it had seen all its waypoints.
    Onward,
}

impl Simulation {
    /// Changes the parameters of one group, or with none given the scenario's, from the next step.
    ///
    /// # Errors
    /// If there is no such group, a parameter is out of range, or the time step differs. Nothing
    /// is changed then.
    pub fn set_model(&mut self, group: Option<usize>, model: Model) -> Result<(), ScenarioError> {
        let mut given = self.scenario().clone();
        if model.dt != given.model.dt {
            return Err(ScenarioError::invalid(
                "model.dt",
                "cannot change during a run; start a new one",
            ));
        }
        match group {
            Some(group) => {
                given.groups.get_mut(group).ok_or_else(|| no_such_group(group))?.model = Some(model)
            }
            None => given.model = model,
        }
        given.check()?;
        let scenario = Scenario { space: self.scenario.space.clone(), ..given.clone() };
        let review = Review::new(&scenario)?;
        let site = Site::new(&scenario, &review);
        let flocks = Flock::prepare_all(
            (&scenario, &review),
            site.bears_on_ways(),
            &self.changes,
            &self.flocks,
        )?;
        self.gates = gates_of(&scenario, &flocks)?;
        self.given = self.given.take().map(|_| given.into());
        (self.scenario, self.review, self.site) = (scenario, review, site);
        self.take_on(flocks);
        Ok(())
    }

    /// Opens or shuts a door from the next step on, whatever its timetable. Those who have no other
    /// way wait at it, and that is no stall.
    ///
    /// # Errors
    /// If there is no door of this name.
    pub fn set_door(&mut self, name: &str, is_open: bool) -> Result<(), ScenarioError> {
        let names = || self.scenario.doors.iter().map(|door| door.name.clone());
        let door =
            names().position(|own| own == name).ok_or_else(|| unknown("door", name, names()))?;
        self.state.doors[door].is_held_open = Some(is_open);
        Ok(())
    }

    /// Opens or shuts an exit from the next step on, for every group that has one of this name. An
    /// exit with no name has its number for one. Those who have no other wait at it.
    ///
    /// # Errors
    /// If there is no exit of this name.
    pub fn set_exit(&mut self, name: &str, is_open: bool) -> Result<(), ScenarioError> {
        let (scenario, mut changes) = (&self.scenario, self.changes.clone());
        let exits = (0..changes.len()).filter_map(|it| Some((it, self.exit_named(it, name).ok()?)));
        let exits = Vec::from_iter(exits);
        if exits.is_empty() {
            let names = (0..changes.len()).flat_map(|group| scenario.exit_names(group));
            return Err(unknown("exit", name, names));
        }
        for (group, exit) in exits {
            changes[group].shut.retain(|&shut| shut != exit);
            changes[group].shut.extend((!is_open).then_some(exit));
        }
        self.apply(changes)?;
        self.state.rethink();
        Ok(())
    }

    /// Sends an agent elsewhere from the next step on. It leaves its queue and its party.
    ///
    /// ```
    /// use ddn::vtp::{Destination, Group, Model, Scenario, Simulation};
    /// use ddn::{Domain, Point, Polygon};
    ///
    /// let room = Domain::new(&Polygon::rectangle([0.0, 0.0], [8.0, 4.0]).into())?;
    /// let mut scenario = Scenario::new(room, Model::pedestrian());
    /// scenario.groups.push(Group::at([[1.0, 1.0]]));
    /// let mut simulation = Simulation::new(&scenario)?;
    ///
    /// let desk = Point::new(6.0, 3.0);
    /// simulation.send(0, Destination::Place(desk.into()))?;
    /// (0..200).for_each(|_| simulation.step());
    /// assert!(simulation.agents()[0].position().distance(desk) < 0.2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the agent is not inside, its group has no such exit, or walls leave it no way there.
    /// Nothing is changed then.
    pub fn send(&mut self, id: u64, destination: Destination) -> Result<(), ScenarioError> {
        let index = self.state.index_of(id).map_err(|_| {
            ScenarioError::invalid(
                "id",
                format!("is {id}, and no such agent is inside; give another"),
            )
        })?;
        let (agent, mut changes) = (self.state.agents[index], self.changes.clone());
        let detour = match destination {
            Destination::Exit(name) => Some(Detour::Exit(self.exit_named(agent.group(), &name)?)),
            Destination::Place(shape) => {
                self.scenario.check_shape(&shape, "destination")?;
                Some(Detour::Place(shape))
            }
            Destination::Onward => None,
        };
        let detours = &mut changes[agent.group()].detours;
        let number = detour.map(|detour| {
            detours.iter().position(|known| *known == detour).unwrap_or_else(|| {
                detours.push(detour);
                detours.len() - 1
            })
        });
        let is_new = detours.len() > self.changes[agent.group()].detours.len();
        let flocks = is_new.then(|| self.flocks_with(&changes)).transpose()?;
        let itinerary = &flocks.as_ref().unwrap_or(&self.flocks)[agent.group()].itinerary;
        let progress = match number {
            Some(number) => itinerary.on_detour(number, &agent.progress),
            None => itinerary.last_stage(agent.progress.exit),
        };
        let goal = itinerary.goal(progress.goal).filter(|_| number.is_some());
        if goal.zip(agent.place()).is_some_and(|(goal, here)| !goal.is_reachable_from(here)) {
            let problem = format!("cannot be reached by agent {id}; give another");
            return Err(ScenarioError::invalid("destination", problem));
        }
        if let Some(flocks) = flocks {
            self.changes = changes;
            self.take_on(flocks);
        }
        self.state.leave_party(id);
        self.state.last_progress = self.state.steps;
        let (time, agent) = (self.time(), &mut self.state.agents[index]);
        (agent.progress, agent.waits_until) = (progress, agent.waits_until.min(time));
        Ok(())
    }

    /// Whether a shut exit is all that somebody could leave by.
    pub(super) fn has_shut_anybody_in(&self) -> bool {
        self.changes.iter().any(|changes| !changes.shut.is_empty())
            && self.agents().iter().any(|agent| {
                let itinerary = &self.flocks[agent.group()].itinerary;
                itinerary.open_exits(&agent.progress, agent.sheet).are_all_shut()
            })
    }

    fn exit_named(&self, group: usize, name: &str) -> Result<usize, ScenarioError> {
        let names = || self.scenario.exit_names(group);
        names().position(|own| own == name).ok_or_else(|| unknown("exit", name, names()))
    }

    fn flocks_with(&self, changes: &[Changes]) -> Result<Vec<Flock>, ScenarioError> {
        Flock::prepare_all(
            (&self.scenario, &self.review),
            self.site.bears_on_ways(),
            changes,
            &self.flocks,
        )
    }

    fn apply(&mut self, changes: Vec<Changes>) -> Result<(), ScenarioError> {
        let flocks = self.flocks_with(&changes)?;
        self.changes = changes;
        self.take_on(flocks);
        Ok(())
    }

    fn take_on(&mut self, flocks: Vec<Flock>) {
        self.flocks = flocks;
        self.site.forget_ways();
        self.state.agents.iter_mut().for_each(|agent| agent.progress.hint = RouteHint::default());
    }
}

pub(super) fn no_such_group(group: usize) -> ScenarioError {
    ScenarioError::invalid(format!("group.{group}"), "does not exist; groups count from 0")
}

fn unknown(key: &str, name: &str, known: impl Iterator<Item = String>) -> ScenarioError {
    let known = Vec::from_iter(std::collections::BTreeSet::from_iter(known));
    let cure = if known.is_empty() {
        "there is none".into()
    } else {
        format!("give one of: {}", known.join(", "))
    };
    ScenarioError::invalid(key, format!("has none named `{name}`; {cure}"))
}
