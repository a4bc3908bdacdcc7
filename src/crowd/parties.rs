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
        // Somebody who has a place in a queue or a waiting area is there.
        let to_go = |index: usize| match agenda.orders[index] {
            Order::Follow { .. } if agents[index].has_set_out() => agents[index].distance,
            Order::Follow { .. } => f64::INFINITY,
            _ => 0.0,
        };
        let members = Vec::from_iter(party.iter().map(|&it| (it, &agents[it], to_go(it))));
        let rank = |(_, agent, to_go): &&(usize, &Agent, f64)| {
            (self.itinerary(agent).stages_left(&agent.progress), to_go.to_bits())
        };
        let ends = members.iter().min_by_key(rank).zip(members.iter().max_by_key(rank));
        let Some((&(_, first, _), &(_, last, longest))) = ends else { return };
        for &(index, agent, own) in &members {
            let order = &mut agenda.orders[index];
            if matches!(order, Order::Follow { .. }) && own.is_finite() && longest.is_finite() {
                let falloff = self.itinerary(agent).guidance.falloff;
                let is_alike = agent.progress.goal == last.progress.goal;
                let lead = if is_alike { longest - own } else { apart(agent, last) };
                let lead = (lead / falloff - EASING) / (WAITING - EASING);
                // Nobody hangs back on a stair, where it would hold up its own party.
                let lead = if self.domain.stair_of(agent.sheet).is_some() { 0.0 } else { lead };
                let ease = 1.0 - (1.0 - EASIEST) * lead.clamp(0.0, 1.0);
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

/// On different levels, two are a stair apart, or on either side of its top.
fn apart(first: &Agent, second: &Agent) -> f64 {
    first.position.distance(second.position) * if first.level == second.level { 1.0 } else { 2.0 }
}
