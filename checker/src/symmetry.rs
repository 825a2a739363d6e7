//! Maps of the symbols, and the orbits of the group that some of them generate.

use std::collections::HashSet;
use std::hash::Hash;

use crate::algebra::Space;
use crate::certificate::{Automorphism, elements, permutation};
use crate::problem::Problem;
use crate::refusal::{Result, require, well_formed};

/// The map that multiplies the symbol j by `factors[j]` ≠ 0 and moves it to `images[j]`. It keeps weights.
pub struct Map {
    pub images: Vec<usize>,
    pub factors: Vec<u8>,
}

impl Map {
    pub fn permuting(images: &[u32], length: usize) -> Result<Self> {
        Ok(Self { images: permutation(images, length)?, factors: vec![1; length] })
    }

    /// The image of a space with one or two columns for each symbol.
    pub fn image(&self, space: &Space) -> Space {
        let n = self.images.len();
        let (images, factors): (Vec<_>, Vec<_>) =
            (0..space.width()).map(|j| (j / n * n + self.images[j % n], self.factors[j % n])).unzip();
        space.mapped(&images, &factors)
    }
}

/// Reads maps, and checks that each permutes the words that count.
pub fn automorphisms(written: &[Automorphism], problem: &Problem) -> Result<Vec<Map>> {
    if written.is_empty() {
        return Ok(Vec::new());
    }
    let trivial_code = problem.trivial_code()?;
    let read = |(index, automorphism): (usize, &Automorphism)| {
        let mut map = Map::permuting(&automorphism.images, problem.length)?;
        if let Some(factors) = &automorphism.factors {
            well_formed!(factors.len() == problem.length, "`factors` needs an element for each symbol");
            well_formed!(!factors.contains(&0), "a factor is zero");
            map.factors = elements(factors, problem.field())?;
        }
        require!(keeps(&map, &problem.code)?, "the map {index} is no automorphism of the code");
        require!(keeps(&map, &trivial_code)?, "the map {index} does not keep the trivial words");
        Ok(map)
    };
    written.iter().enumerate().map(read).collect()
}

/// A space and its image have one dimension, so either inclusion will do. This one reduces no new matrix.
fn keeps(map: &Map, space: &Space) -> Result<bool> {
    let image = map.image(space);
    if space.is_kernel { space.is_within(&image) } else { image.is_within(space) }
}

/// The orbits on 0..`count` of the group that these permutations generate, in the order of their least members.
pub fn orbits(count: usize, permutations: &[&[usize]]) -> Vec<Vec<usize>> {
    let mut is_seen = vec![false; count];
    let mut orbits = Vec::new();
    for first in 0..count {
        if std::mem::replace(&mut is_seen[first], true) {
            continue;
        }
        let (mut orbit, mut done) = (vec![first], 0);
        while let Some(&member) = orbit.get(done) {
            let images = permutations.iter().map(|images| images[member]);
            orbit.extend(images.filter(|&image| !std::mem::replace(&mut is_seen[image], true)));
            done += 1;
        }
        orbits.push(orbit);
    }
    orbits
}

/// Adds to `seen` the orbit of a set, which is given as a sorted array or vector, and returns the new sets.
/// It stops early once `seen` has more than `most` members.
pub fn add_orbit<Set>(set: Set, permutations: &[&[usize]], seen: &mut HashSet<Set>, most: usize) -> Vec<Set>
where
    Set: AsMut<[usize]> + Clone + Eq + Hash,
{
    let (mut new, mut done) = (Vec::new(), 0);
    if seen.insert(set.clone()) {
        new.push(set);
    }
    while done < new.len() && seen.len() <= most {
        for images in permutations {
            let mut image = new[done].clone();
            image.as_mut().iter_mut().for_each(|member| *member = images[*member]);
            image.as_mut().sort_unstable();
            if seen.insert(image.clone()) {
                new.push(image);
            }
        }
        done += 1;
    }
    new
}

pub fn permutations(maps: &[Map]) -> Vec<&[usize]> {
    maps.iter().map(|map| &map.images[..]).collect()
}
