//! Answers the questions that the published rule asks.

use std::f64::consts::PI;

use super::picture::Picture;
use crate::domain::NearestWalls;
use crate::geometry::{Point, Segment};
use crate::journey::OpenExits;
use crate::pedestrian::amended::Doorways;
use crate::space::{Space, View, Walls};
use crate::vtp::hops::Hops;
use crate::vtp::rule::{Perception, Rule, SpeedRule};

pub(super) struct Senses<'a> {
    pub(super) picture: &'a Picture<'a>,
    pub(super) hops: &'a Hops,
    pub(super) rule: &'a Rule,
    pub(super) index: usize,
    pub(super) position: Point,
    pub(super) walls: Walls<'a>,
    pub(super) exits: OpenExits<'a>,
    pub(super) wall_free: f64,
    pub(super) view: &'a mut View,
    /// Working memory.
    pub(super) in_view: &'a mut Vec<u32>,
}

impl Doorways for Senses<'_> {
    #[inline]
    fn nearest_post(&self, range: f64) -> Option<NearestWalls> {
        let (domain, place) = self.walls.filter(|_| range >= self.wall_free)?;
        // A ray that goes a tenth past the post meets a wall near its end.
        let is_on_wall = |&offset: &Point| {
            let hit = domain.first_hit(place, (place.point + offset * 1.1).flushed());
            hit.is_some_and(|hit| hit.fraction > 0.8)
        };
        let posts = self.exits.posts_near(place.point, range).filter(is_on_wall);
        let offset = posts.min_by(|a, b| a.length().total_cmp(&b.length()))?;
        Some(NearestWalls { distance: offset.length(), offsets: [offset].into_iter().collect() })
    }
}

impl Perception for Senses<'_> {
    #[inline]
    fn neighbor_offsets(&self) -> impl Iterator<Item = Point> {
        self.view.neighbors.iter().map(|&(_, offset)| offset)
    }

    fn headings_in_view(&mut self) -> impl Iterator<Item = Point> {
        match self.rule.alignment_hops {
            1 => {
                self.in_view.clear();
                self.in_view.extend(self.view.neighbors.iter().map(|&(neighbor, _)| neighbor));
            }
            count => self.hops.within(self.index, count, self.in_view),
        }
        let (picture, viewer) = (self.picture, self.index);
        self.in_view.iter().map(move |&other| picture.appearance(viewer, other).heading)
    }

    #[inline]
    fn nearest_walls(&self, range: f64) -> Option<NearestWalls> {
        let (domain, place) = self.walls.filter(|_| range >= self.wall_free)?;
        domain.nearest_walls(place, range, |offset| {
            self.exits.reached_by(Segment::new(place.point, place.point + offset), true).is_none()
        })
    }

    #[inline]
    fn ray_length(&self, direction: Point, horizon: f64) -> Option<f64> {
        let position = self.position;
        let open = self.view.open_ray_length(direction);
        let span = match self.picture.space() {
            Space::Sphere(_) => return Some(open),
            // Model I can be slow even where the ray is long, so the exit is sought all the way.
            Space::Walled(domain)
                if !self.exits.is_empty() && self.rule.speed_rule == SpeedRule::Area =>
            {
                open.min(2.0 * domain.bounds().longer_side())
            }
            _ => open.min(horizon),
        };
        let ray = Segment::new(position, (position + direction * span).flushed());
        let hit = self
            .walls
            .filter(|_| span >= self.wall_free)
            .and_then(|(domain, place)| domain.first_hit(place, ray.to));
        let fraction = hit.map_or(1.0, |hit| hit.fraction);
        let exit = self.exits.reached_by(Segment::new(position, ray.at(fraction)), hit.is_some());
        exit.is_none().then_some(if hit.is_some() { span * fraction } else { open })
    }

    #[inline]
    fn forward_area(&mut self, direction: Point) -> f64 {
        let place = self.walls.map(|(_, place)| place);
        self.view.forward_area(self.picture.sight_of(self.index, place), direction)
    }

    fn half_disc_area(&self, radius: f64) -> f64 {
        match *self.picture.space() {
            // π R² (1 − cos(r / R)), in a form that stays accurate for a small cap.
            Space::Sphere(sphere) => {
                2.0 * PI * (sphere * libm::sin((radius / sphere).min(PI) / 2.0)).powi(2)
            }
            _ => PI * radius * radius / 2.0,
        }
    }
}
