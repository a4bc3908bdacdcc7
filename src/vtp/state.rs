use super::flock::Flock;
use super::{Agent, Space};

/// All that changes as a scenario runs.
#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// In ascending order of id.
    pub(crate) agents: Vec<Agent>,
    /// Those who have just left, and are still in the way.
    pub(crate) leavers: Vec<Agent>,
    pub(crate) steps: u64,
    pub(crate) next_id: u64,
    pub(crate) entered: u64,
    pub(crate) exited: u64,
    pub(crate) agent_steps: u64,
    /// For each group, how many came in at its source.
    pub(crate) admitted: Vec<u64>,
    /// For each group, how many it has had.
    pub(crate) enrolled: Vec<u64>,
    /// The last step at which somebody came in, waited, came nearer to a goal, or left.
    pub(crate) last_progress: u64,
}

impl State {
    /// Finds each agent's place. None unless all holds that a step relies on.
    pub(super) fn fit_to(&mut self, space: &Space, flocks: &[Flock]) -> Option<()> {
        let counts = [self.steps, self.next_id, self.entered, self.exited, self.agent_steps];
        let is_sound =
            [&self.admitted, &self.enrolled].iter().all(|counts| counts.len() == flocks.len())
                && counts
                    .iter()
                    .chain(&self.admitted)
                    .chain(&self.enrolled)
                    .all(|&count| count < 1 << 62)
                && self.last_progress <= self.steps
                && self.leavers.iter().all(|leaver| {
                    leaver.group() < flocks.len()
                        && leaver.heading.length() < 1.001
                        && space.domain().is_some()
                })
                && self.agents.is_sorted_by(|a, b| a.id < b.id)
                && self.agents.last().is_none_or(|agent| agent.id < self.next_id);
        is_sound.then_some(())?;
        self.agents.iter_mut().try_for_each(|agent| {
            let flock = flocks.get(agent.group())?;
            let goals = flock.goals.len().max(flock.waypoint_count + 1);
            let is_sound = space.admit(agent.position) == Ok(agent.position)
                && (agent.goal as usize).max(flock.waypoint_count + agent.exit as usize) < goals
                && [agent.heading, agent.intent].iter().all(|vector| vector.length() < 1.001)
                && [agent.speed, agent.pace.into()].iter().all(|value| (0.0..1e30).contains(value))
                && agent.swing.angle.abs() < 2.0;
            let place = space.domain().and_then(|domain| domain.place(agent.position).ok());
            agent.location = place.map(|place| place.location);
            is_sound.then_some(())
        })
    }
}
