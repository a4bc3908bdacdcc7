//! Those who walk, wait and choose together.

use super::stages::{Agenda, Steward};
use super::{Agent, Scenario, State};
use crate::domain::{Random, scramble};
use crate::geometry::Point;
use crate::journey::Order;

/// In falloffs: from how far ahead of the last somebody eases off, and from how far it waits.
const EASING: f64 = 2.5;
const WAITING: f64 = 7.0;
/// The share of its speed that it has by then.
const EASIEST: f64 = 0.4;
/// In falloffs: from how far off the first of a party draws the others, and over what further
/// distance that grows as strong as their own ways.
const DRAWING: [f64; 2] = [2.0, 2.5];
const STRONGEST_PULL: f64 = 1.5;
const PARTIES_STREAM: u64 = 0x5041_5254;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Party {
    /// The ids of all who have come in, the first first. Some may have left.
    pub(crate) members: Vec<u64>,
    /// How many more are to come.
    pub(crate) missing: usize,
}

impl Scenario {
    /// The size of the party that begins with a group's `number`th agent. If it is known how many are
    /// `left` to come, it leaves no remainder that is too small.
    pub(super) fn party_size(&self, group: usize, number: u64, left: Option<usize>) -> usize {
        let [least, most] = self.groups[group].party;
        if most < 2 {
            return 1;
        }
        let mut random = Random::new(scramble(self.seed ^ PARTIES_STREAM) ^ group as u64, number);
        let drawn = least + (random.fraction() * (most - least + 1) as f64) as usize;
        let Some(left) = left else { return drawn };
        let can_be_shared = |rest: usize| rest.div_ceil(most) * least <= rest;
        let sizes = (least..=most.min(left)).filter(|size| can_be_shared(left - size));
        sizes.min_by_key(|size| size.abs_diff(drawn)).unwrap_or(drawn.min(left))
    }
}

impl State {
    /// What stands for an agent's party in random draws, and its members. Alone, it has none.
    pub(super) fn party_of(&self, id: u64) -> (u64, &[u64]) {
        let first = self.party_by_member.get(&id);
        let party = first.and_then(|first| Some((*first, &self.parties.get(first)?.members[..])));
        party.unwrap_or((id, &[]))
    }

    /// Puts a newcomer into the party that its group is forming, or begins one of `size` with it.
    pub(super) fn join_party(&mut self, agent: &mut Agent, size: impl FnOnce() -> usize) {
        let forming = &mut self.forming[agent.group()];
        let first = forming.unwrap_or(agent.id);
        let known = self.parties.get(&first).filter(|_| forming.is_some());
        let missing = known.map_or_else(size, |party| party.missing) - 1;
        *forming = (missing > 0).then_some(first);
        if first == agent.id && missing == 0 {
            return;
        }
        let party = self.parties.entry(first).or_default();
        party.members.push(agent.id);
        party.missing = missing;
        self.party_by_member.insert(agent.id, first);
        // From the back, since the first came in a moment ago.
        if let Some(leader) = self.agents.iter().rev().find(|it| it.id == first) {
            agent.waits_until = leader.waits_until;
            agent.progress.exit = leader.progress.exit;
        }
    }

    /// How many more a group's last party waits for.
    pub(super) fn missing_from_party(&self, group: usize) -> usize {
        self.forming[group].and_then(|first| self.parties.get(&first)).map_or(0, |it| it.missing)
    }

    /// The indices of those who are inside, for each party with more than one.
    pub(super) fn parties_inside(&self) -> Vec<Vec<usize>> {
        let inside = |party: &Party| {
            Vec::from_iter(party.members.iter().filter_map(|&id| self.index_of(id).ok()))
        };
        self.parties.values().map(inside).filter(|members| members.len() > 1).collect()
    }

    /// Takes out of its party somebody who was sent elsewhere.
    pub(super) fn leave_party(&mut self, id: u64) {
        let party = self.party_by_member.remove(&id).and_then(|first| self.parties.get_mut(&first));
        party.into_iter().for_each(|party| party.members.retain(|&member| member != id));
    }

    pub(super) fn forget_parties_that_left(&mut self) {
        let agents = &self.agents;
        let is_inside = |id: &u64| agents.binary_search_by_key(id, Agent::id).is_ok();
        self.parties.retain(|_, party| party.missing > 0 || party.members.iter().any(is_inside));
        self.party_by_member.retain(|_, first| self.parties.contains_key(first));
    }
}

impl Steward<'_> {
    /// All take the pace of the slowest. Who is ahead eases off, and who strays follows the first.
    pub(super) fn keep_together(&self, agents: &mut [Agent], party: &[usize], agenda: &mut Agenda) {
        let slowest = party.iter().map(|&it| agents[it].pace).fold(f32::INFINITY, f32::min);
        party.iter().for_each(|&it| agents[it].pace = slowest);
        let to_go = |agent: &&Agent| {
            let distance = if agent.has_set_out() { agent.distance } else { f64::INFINITY };
            (self.itinerary(agent).stages_left(&agent.progress), distance.to_bits())
        };
        let members = || party.iter().map(|&it| &agents[it]);
        let (Some(first), Some(last)) = (members().min_by_key(to_go), members().max_by_key(to_go))
        else {
            return;
        };
        for &index in party {
            let (agent, order) = (&agents[index], &mut agenda.orders[index]);
            if matches!(order, Order::Follow { .. }) && agent.has_set_out() {
                let falloff = self.itinerary(agent).guidance.falloff;
                let lead = (lead_over(agent, last) / falloff - EASING) / (WAITING - EASING);
                let ease = 1.0 - (1.0 - EASIEST) * lead.max(0.0);
                *order = match lead > 1.0 {
                    true => Order::Linger(agent.position),
                    false => Order::Follow { ease, pull: self.pull(agent, first, falloff) },
                };
            }
        }
    }

    fn pull(&self, agent: &Agent, first: &Agent, falloff: f64) -> Point {
        let offset = first.position - agent.position;
        let strength = (offset.length() / falloff - DRAWING[0]) / DRAWING[1];
        let is_in_view = || {
            let end = agent.place().and_then(|here| self.walk_to(here, first.position));
            end.is_some_and(|end| end.sheet == first.sheet)
        };
        if strength > 0.0 && agent.progress.goal == first.progress.goal && is_in_view() {
            offset.unit_or_zero() * strength.min(STRONGEST_PULL)
        } else {
            Point::ZERO
        }
    }
}

/// How far an agent is ahead of the last of its party.
fn lead_over(agent: &Agent, last: &Agent) -> f64 {
    let apart = agent.position.distance(last.position);
    match (
        agent.progress.goal == last.progress.goal && last.has_set_out(),
        agent.level == last.level,
    ) {
        (true, _) => last.distance - agent.distance,
        (false, true) => apart,
        // They are a stair apart at the least, or on either side of its top.
        (false, false) => 2.0 * apart,
    }
}
