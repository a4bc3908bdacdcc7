//! The kinds of graph in which each point chooses its own neighbours.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{Graph, GraphKind};
use crate::geometry::{Point, Segment, compare_lengths, is_in_closed_disc, is_in_lune};
use crate::mesh::Vertex;
use crate::network::adjacency::Adjacency;
use crate::network::closest::{Closest, with_room};
use crate::network::local::{Flood, SiteMesh, StarFinder};
use crate::network::repeats::Repeats;
use crate::network::searchable::Searchable;
use crate::network::{NetworkError, site_index::Site};

/// So many points' neighbours are counted to foresee the size of a graph.
const SAMPLES: usize = 256;
const TOO_MANY_EDGES: NetworkError = NetworkError::TooManyEdges { limit: Graph::MAX_EDGES };

/// One task's working memory.
#[derive(Default)]
struct Tools {
    finder: StarFinder,
    closest: Closest,
    flood: Flood,
}

/// `choose` adds the ranks of a site's neighbours to a list.
fn by_rank(
    sites: &Searchable,
    choose: impl Fn(usize, &mut Tools, &mut Vec<u32>) + Sync,
) -> Adjacency {
    Adjacency::of_sorted_rows(sites.len(), |rank, tools, row| {
        choose(rank, tools, row);
        row.iter_mut().for_each(|neighbor| *neighbor = sites.row(*neighbor));
        sites.row(rank as u32)
    })
}

pub(super) fn ddn(sites: &Searchable) -> Adjacency {
    by_rank(sites, |rank, tools, row| {
        let ring = tools.finder.find(&sites.mesh, rank);
        row.extend(ring.iter().map(|&site| sites.mesh.rank(site) as u32));
    })
}

pub(super) fn mutual(ddn: &Adjacency) -> Adjacency {
    Adjacency::of_sorted_rows(ddn.len(), |source, (), row| {
        let points_back =
            |&&target: &&u32| ddn.row(target as usize).binary_search(&(source as u32));
        row.extend(ddn.row(source).iter().filter(|target| points_back(target).is_ok()));
        source as u32
    })
}

pub(super) fn gabriel(sites: &Searchable) -> Adjacency {
    by_rank(sites, |rank, tools, row| {
        let ring = tools.finder.find(&sites.mesh, rank);
        row.extend(gabriel_neighbors(&sites.mesh, rank, ring).map(|site| site.id));
    })
}

/// The disc on an edge is empty when its centre is inside the side that the two cells share. That
/// side ends at the bisectors of the neighbours before and after.
pub(super) fn gabriel_neighbors(
    sites: &SiteMesh,
    rank: usize,
    ring: &[Vertex],
) -> impl Iterator<Item = Site> {
    spared_by_adjacent(sites, rank, ring, is_in_closed_disc)
}

/// The neighbours in a ring whose edge neither adjacent neighbour `spoils`.
fn spared_by_adjacent(
    sites: &SiteMesh,
    rank: usize,
    ring: &[Vertex],
    spoils: impl Fn(Segment, Point) -> bool,
) -> impl Iterator<Item = Site> {
    let (eye, last) = (sites.point_of_rank(rank), ring.len().saturating_sub(1));
    ring.iter().enumerate().filter_map(move |(position, &site)| {
        let before = ring[position.checked_sub(1).unwrap_or(last)];
        let after = ring[if position == last { 0 } else { position + 1 }];
        let edge = Segment::new(eye, sites.point(site));
        let is_spoilt = last > 0 && [before, after].iter().any(|&it| spoils(edge, sites.point(it)));
        (!is_spoilt).then(|| Site { point: edge.to, id: sites.rank(site) as u32 })
    })
}

pub(super) fn relative(sites: &Searchable) -> Adjacency {
    by_rank(sites, |rank, Tools { finder, closest, flood }, row| {
        let ring = finder.find(&sites.mesh, rank);
        row.extend(spared_by_adjacent(&sites.mesh, rank, ring, is_in_lune).map(|site| site.id));
        let eye = sites.mesh.point_of_rank(rank);
        let edge = |other: u32| Segment::new(eye, sites.mesh.point_of_rank(other as usize));
        let longest = row.iter().copied().max_by(|&a, &b| compare_lengths(edge(a), edge(b)));
        let Some(longest) = longest else { return };
        closest.seek_within(eye, with_room(edge(longest).vector().length_squared()).sqrt());
        let near = sites.around(rank, Some(longest), closest, flood);
        row.retain(|&other| {
            let edge = edge(other);
            !near.iter().any(|site| is_in_lune(edge, site.point))
        });
    })
}

pub(super) fn nearest(sites: &Searchable, count: usize) -> Result<Adjacency, NetworkError> {
    by_search(sites, count, |closest, eye| closest.seek_nearest(eye, count.saturating_add(1)))
}

pub(super) fn within(sites: &Searchable, radius: f64) -> Result<Adjacency, NetworkError> {
    // No two points are nearer, and the square of less might be lost.
    let radius = if radius < Point::MIN_COORDINATE * f64::EPSILON / 4.0 { 0.0 } else { radius };
    by_search(sites, usize::MAX, |closest, eye| closest.seek_within(eye, radius))
}

/// Joins each site to those that `seek` asks for, of which there are at most `degree`.
fn by_search(
    sites: &Searchable,
    degree: usize,
    seek: impl Fn(&mut Closest, Point) + Sync,
) -> Result<Adjacency, NetworkError> {
    let choose = |rank: usize, tools: &mut Tools, row: &mut Vec<u32>| {
        seek(&mut tools.closest, sites.mesh.point_of_rank(rank));
        let found = sites.around(rank, None, &mut tools.closest, &mut tools.flood);
        row.extend(found.iter().map(|site| site.id).filter(|&other| other as usize != rank));
    };
    if degree.min(sites.len()).saturating_mul(sites.len()) <= Graph::MAX_EDGES {
        return Ok(by_rank(sites, choose));
    }
    let (stride, mut tools, mut sample) = (sites.len().div_ceil(SAMPLES), Tools::default(), vec![]);
    for rank in (stride / 2..sites.len()).step_by(stride) {
        choose(rank, &mut tools, &mut sample);
        // With half as many again to spare, as a sample may mislead.
        if 2 * stride * sample.len() > 3 * Graph::MAX_EDGES {
            return Err(TOO_MANY_EDGES);
        }
    }
    let edge_count = AtomicUsize::new(0);
    let graph = by_rank(sites, |rank, tools, row| {
        if edge_count.load(Relaxed) <= Graph::MAX_EDGES {
            choose(rank, tools, row);
            edge_count.fetch_add(row.len(), Relaxed);
        }
    });
    if edge_count.into_inner() > Graph::MAX_EDGES { Err(TOO_MANY_EDGES) } else { Ok(graph) }
}

/// From the graph of the distinct spots to that of all the points on them.
pub(super) fn share_among_repeats(
    distinct: &Adjacency,
    repeats: &Repeats,
    kind: GraphKind,
) -> Result<Adjacency, NetworkError> {
    let most = if let GraphKind::Nearest(count) = kind { count } else { usize::MAX };
    let around = |spot: u32| distinct.row(spot as usize).iter().copied().chain([spot]);
    let edges_from = |spot: u32| {
        let others = around(spot).map(|it| repeats.points_at(it).len()).sum::<usize>() - 1;
        repeats.points_at(spot).len() * others.min(most)
    };
    let edge_count: usize = (0..distinct.len() as u32).map(edges_from).sum();
    if kind != GraphKind::Tree && edge_count > Graph::MAX_EDGES.max(distinct.edge_count()) {
        return Err(TOO_MANY_EDGES);
    }
    let position = |point: u32| repeats.distinct().points[repeats.spot_of(point) as usize];
    Ok(Adjacency::of_sorted_rows(repeats.point_count(), |source, (), row| {
        let (source, spot) = (source as u32, repeats.spot_of(source as u32));
        let first_at = |spot: u32| repeats.points_at(spot)[0];
        if kind != GraphKind::Tree {
            let some_at = |spot| repeats.points_at(spot).iter().take(most.saturating_add(1));
            row.extend(around(spot).flat_map(some_at));
        } else if source == first_at(spot) {
            row.extend(repeats.points_at(spot));
            row.extend(around(spot).map(first_at));
        } else {
            row.push(first_at(spot));
        }
        row.retain(|&target| target != source);
        if row.len() > most {
            let to = |target: u32| Segment::new(position(source), position(target));
            row.select_nth_unstable_by(most, |&a, &b| {
                compare_lengths(to(a), to(b)).then(a.cmp(&b))
            });
            row.truncate(most);
        }
        source
    }))
}
