//! The bound from one window, under a group that is transitive on triples.
//!
//! Over the images of a word, its weight X on the window then has the first three moments of a random draw. If no image was
//! seen, X is never below the number a of levels searched. So (X − a)(X − b)(X − b − 1) is never negative, for any whole
//! number b, and a word for which some such product has a negative mean was seen.

/// The group acts on the coordinates, or on those and a parity column of a binary code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Triples {
    pub points: usize,
    pub is_extended: bool,
    /// Every level was searched for the words up to this weight. The image of a word may weigh one more than the word.
    pub reach: usize,
}

impl Triples {
    /// The weights on all points.
    fn weights(self) -> impl Iterator<Item = usize> {
        let step = 1 + usize::from(self.is_extended);
        (step..).step_by(step)
    }

    /// Whether every word of this `weight` on all points has an image that weighs less than `levels` on the window.
    fn sees(self, width: usize, levels: usize, weight: usize) -> bool {
        let [points, width, a, weight] = [self.points, width, levels, weight].map(|number| number as i128);
        // The means of 1, X, X(X − 1) and X(X − 1)(X − 2), over one denominator.
        let moments = [0, 1, 2, 3].map(|order| {
            (0..3).map(|i| if i < order { (weight - i) * (width - i) } else { points - i }).product::<i128>()
        });
        let is_negative = |b: i128| {
            let sum = a + 2 * b + 1;
            let pairs = a * (2 * b + 1) + b * (b + 1);
            moments[3] + (3 - sum) * moments[2] + (1 - sum + pairs) * moments[1]
                < a * b * (b + 1) * moments[0]
        };
        a > weight || (a..=weight).any(is_negative)
    }

    /// The number of levels that leaves no word of weight up to `limit` unseen, unless the images pass that weight.
    pub fn levels_needed(self, width: usize, limit: usize) -> Option<usize> {
        if limit > self.reach || self.is_extended && limit % 2 == 1 {
            return None;
        }
        let weights = self.weights().take_while(|&weight| weight <= limit);
        Some(
            weights.fold(1, |levels, weight| {
                (levels..).find(|&a| self.sees(width, a, weight)).expect("a level")
            }),
        )
    }

    /// The least weight of an unseen word after `levels` levels.
    pub fn bound(self, width: usize, levels: usize) -> usize {
        let is_open = |&weight: &usize| weight > self.reach || !self.sees(width, levels, weight);
        self.weights().find(is_open).expect("a weight past the reach") - usize::from(self.is_extended)
    }
}
