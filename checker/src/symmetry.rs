//! Maps of the symbols, and the orbits of the group that some of them generate.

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
    /// The image of a space with one or two columns for each symbol.
    pub fn image(&self, space: &Space) -> Space {
        let n = self.images.len();
        let images: Vec<usize> = (0..space.width()).map(|j| j / n * n + self.images[j % n]).collect();
        space.mapped(&images, space.width(), |j| self.factors[j % n])
    }

    /// A space and its image have one dimension, so either inclusion will do. This one reduces no new matrix.
    fn keeps(&self, space: &Space) -> Result<bool> {
        let image = self.image(space);
        if space.is_kernel { space.is_within(&image) } else { image.is_within(space) }
    }
}

/// Reads maps, and checks that each permutes the words that count.
pub fn automorphisms(written: &[Automorphism], problem: &Problem) -> Result<Vec<Map>> {
    let (n, mut maps) = (problem.length, Vec::new());
    let trivial_code = if written.is_empty() { return Ok(maps) } else { problem.trivial_code()? };
    for (index, Automorphism { images, factors }) in written.iter().enumerate() {
        let factors =
            factors.as_ref().map_or(Ok(vec![1; n]), |factors| elements(factors, problem.field()))?;
        well_formed!(factors.len() == n && !factors.contains(&0), "each symbol needs a nonzero factor");
        let map = Map { images: permutation(images, n)?, factors };
        require!(map.keeps(&problem.code)?, "the map {index} is no automorphism of the code");
        require!(map.keeps(&trivial_code)?, "the map {index} does not keep the trivial words");
        maps.push(map);
    }
    Ok(maps)
}

/// The permutations that generate a group.
pub struct Group(pub Vec<Vec<usize>>);

impl Group {
    pub fn on_symbols(maps: &[Map]) -> Self {
        Self(maps.iter().map(|map| map.images.clone()).collect())
    }

    /// Calls `is_new` on the members of the orbit of a sorted set, and goes on from those for which it is true.
    /// The caller makes it true only once for each set.
    pub fn walk_orbit(&self, set: &[usize], mut is_new: impl FnMut(&[usize]) -> bool) {
        let (mut waiting, mut set, mut image) = (Vec::new(), set.to_vec(), set.to_vec());
        if is_new(&set) {
            waiting.extend_from_slice(&set);
        }
        while !waiting.is_empty() {
            set.splice(.., waiting.drain(waiting.len() - image.len()..));
            for images in &self.0 {
                image.iter_mut().zip(&set).for_each(|(image, &member)| *image = images[member]);
                image.sort_unstable();
                if is_new(&image) {
                    waiting.extend_from_slice(&image);
                }
            }
        }
    }

    /// The orbits on 0..`count`, in the order of their least members. Each orbit starts with that member.
    pub fn orbits(&self, count: usize) -> Vec<Vec<usize>> {
        let mut is_seen = vec![false; count];
        let orbit = |first: usize| {
            let mut orbit = Vec::new();
            self.walk_orbit(&[first], |set| {
                let is_new = !std::mem::replace(&mut is_seen[set[0]], true);
                orbit.extend(is_new.then_some(set[0]));
                is_new
            });
            orbit
        };
        (0..count).map(orbit).filter(|orbit| !orbit.is_empty()).collect()
    }
}
