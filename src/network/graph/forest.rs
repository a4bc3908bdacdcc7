//! The minimum spanning forest of all pairs that see each other, by Borůvka's method: in each round
//! every tree takes the shortest link that leaves it.
//!
//! A link pq of the forest is a Gabriel edge unless p sees a third site in its disc that q does
//! not. Then a wall ends between the three. So only a site that is nearer to a wall vertex than its
//! tree's best link is long has to search for a better one.

use std::cmp::Ordering;

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::rules::gabriel_neighbors;
use crate::geometry::{Segment, compare_lengths};
use crate::network::adjacency::Adjacency;
use crate::network::closest::with_room;
use crate::network::local::StarFinder;
use crate::network::searchable::Searchable;
use crate::network::site_index::{Seeker, Site};

/// Between two sites, by rank.
#[derive(Clone, Copy)]
struct Link {
    ends: [u32; 2],
    squared: f64,
}

impl Link {
    const NONE: Self = Self { ends: [0; 2], squared: f64::INFINITY };

    /// Becomes `other` if that is shorter, or as long and between earlier points.
    #[inline]
    fn improve(&mut self, other: Self, sites: &Searchable) {
        if with_room(other.squared) < self.squared
            || (other.squared <= with_room(self.squared) && other.compare(*self, sites).is_lt())
        {
            *self = other;
        }
    }

    #[cold]
    fn compare(self, other: Self, sites: &Searchable) -> Ordering {
        let segment = |link: Self| {
            let [from, to] = link.ends.map(|rank| sites.mesh.point_of_rank(rank as usize));
            Segment::new(from, to)
        };
        let rows = |link: Self| {
            let [a, b] = link.ends.map(|rank| sites.row(rank));
            (a.min(b), a.max(b))
        };
        compare_lengths(segment(self), segment(other)).then_with(|| rows(self).cmp(&rows(other)))
    }
}

pub(super) fn construct(sites: &Searchable) -> Adjacency {
    let mut forest = Forest::new(sites);
    while forest.grow() {}
    let both_ways = || forest.taken.iter().flat_map(|&[a, b]| [(a, b), (b, a)]);
    Adjacency::of_pairs(sites.len(), both_ways).sorted()
}

struct Forest<'a> {
    sites: &'a Searchable,
    /// The Gabriel edges between different trees.
    links: Vec<Link>,
    /// By site. Trees are numbered anew in each round.
    tree_of: Vec<u32>,
    /// For each tree, its number of sites and the room it is in.
    trees: Vec<(u32, u32)>,
    /// For each site, a squared distance within which it needs no search.
    searched: Vec<f64>,
    /// By row.
    taken: Vec<[u32; 2]>,
}

impl<'a> Forest<'a> {
    fn new(sites: &'a Searchable) -> Self {
        let (domain, places) = (sites.mesh.domain(), sites.places());
        let room_of = domain.room_of_triangles();
        let ranks = (0..sites.len()).into_par_iter().with_min_len(512);
        let links =
            ranks.fold(<(StarFinder, Vec<Link>)>::default, |(mut finder, mut links), rank| {
                let neighbors =
                    gabriel_neighbors(&sites.mesh, rank, finder.find(&sites.mesh, rank));
                links.extend(neighbors.filter(|site| site.id as usize > rank).map(|site| Link {
                    ends: [rank as u32, site.id],
                    squared: (site.point - places[rank].point).length_squared(),
                }));
                (finder, links)
            });
        let free_of_vertices = places.par_iter().map(|&at| domain.free_of_vertices(at).powi(2));
        Self {
            sites,
            links: links.flat_map_iter(|(_, links)| links).collect(),
            tree_of: (0..sites.len() as u32).collect(),
            trees: places.iter().map(|place| (1, room_of[place.triangle() as usize])).collect(),
            searched: free_of_vertices.collect(),
            taken: Vec::new(),
        }
    }

    /// One round. False if nothing could be joined.
    fn grow(&mut self) -> bool {
        let mut best = vec![Link::NONE; self.trees.len()];
        self.links.retain(|link| {
            let [a, b] = link.ends.map(|rank| self.tree_of[rank as usize] as usize);
            if a != b {
                best[a].improve(*link, self.sites);
                best[b].improve(*link, self.sites);
            }
            a != b
        });
        let rests = self.largest_in_their_rooms();
        self.search(&mut best, &rests);

        let (mut joined, before) = (UnionFind::<u32>::new(self.trees.len()), self.taken.len());
        for (link, _) in
            best.iter().zip(rests).filter(|(it, rests)| !rests && it.squared.is_finite())
        {
            let [a, b] = link.ends.map(|rank| self.tree_of[rank as usize]);
            if joined.union(a, b) {
                self.taken.push(link.ends.map(|rank| self.sites.row(rank)));
            }
        }
        self.renumber(&joined.into_labeling());
        self.taken.len() > before
    }

    /// These need not look for a link: any that they have, the other tree will find.
    fn largest_in_their_rooms(&self) -> Vec<bool> {
        let rooms = self.trees.iter().map(|&(_, room)| room as usize + 1).max().unwrap_or(0);
        let mut largest = vec![(0, 0); rooms];
        for (tree, &(size, room)) in self.trees.iter().enumerate() {
            largest[room as usize] = largest[room as usize].max((size, tree));
        }
        let mut is_largest = vec![false; self.trees.len()];
        largest.iter().filter(|(size, _)| *size > 0).for_each(|&(_, tree)| is_largest[tree] = true);
        is_largest
    }

    fn search(&mut self, best: &mut [Link], rests: &[bool]) {
        let (sites, tree_of) = (self.sites, &self.tree_of[..]);
        let tree_of_node = &sites.index().label_nodes(tree_of)[..];
        for (rank, searched) in self.searched.iter_mut().enumerate() {
            let tree = tree_of[rank] as usize;
            if !rests[tree] && *searched < with_room(best[tree].squared) {
                let (rank, best) = (rank as u32, &mut best[tree]);
                let mut seeker = OtherTree { sites, tree_of, tree_of_node, rank, best };
                sites.index().search(sites.places()[rank as usize], &mut seeker);
                *searched = best.squared;
            }
        }
    }

    fn renumber(&mut self, leader_of: &[u32]) {
        let (mut number_of, mut trees) = (vec![None; leader_of.len()], Vec::new());
        let renumbered = leader_of.iter().zip(&self.trees).map(|(&leader, &(size, room))| {
            let number = *number_of[leader as usize].get_or_insert_with(|| {
                trees.push((0, room));
                trees.len() as u32 - 1
            });
            trees[number as usize].0 += size;
            number
        });
        let renumbered = Vec::from_iter(renumbered);
        self.tree_of.iter_mut().for_each(|tree| *tree = renumbered[*tree as usize]);
        self.trees = trees;
    }
}

/// Seeks a better link from a site to another tree.
struct OtherTree<'a> {
    sites: &'a Searchable,
    tree_of: &'a [u32],
    tree_of_node: &'a [u32],
    rank: u32,
    best: &'a mut Link,
}

impl Seeker for OtherTree<'_> {
    fn squared_range(&self) -> f64 {
        with_room(self.best.squared)
    }

    fn meet(&mut self, site: Site, squared: f64) {
        if self.tree_of[site.id as usize] != self.tree_of[self.rank as usize] {
            self.best.improve(Link { ends: [self.rank, site.id], squared }, self.sites);
        }
    }

    fn skips(&self, node: usize) -> bool {
        self.tree_of_node[node] == self.tree_of[self.rank as usize]
    }
}
