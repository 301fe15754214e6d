//! Intervals of integers. The bounds are wide enough to show that an operation overflows.

use lsubc_base::Comparison;

const LEAST: i128 = i64::MIN as i128;
const GREATEST: i128 = i64::MAX as i128;
/// The thresholds for widening: a bound that keeps moving jumps to the next of these. 2³¹ is here
/// because the product of two smaller numbers cannot overflow.
const THRESHOLDS: [i128; 7] = [LEAST, -(1 << 31), -1, 0, 1, 1 << 31, GREATEST];

/// Both bounds are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

/// The default is empty, since the analysis starts with no value having reached any variable.
impl Default for Interval {
    fn default() -> Interval {
        Interval::EMPTY
    }
}

impl Interval {
    pub const EMPTY: Interval = Interval { low: GREATEST, high: LEAST };
    /// Also stands for any value that is not an integer.
    pub const ANY: Interval = Interval { low: LEAST, high: GREATEST };
    pub const NATURAL: Interval = Interval { low: 0, high: GREATEST };

    pub fn new(low: i128, high: i128) -> Interval {
        if low <= high { Interval { low, high } } else { Interval::EMPTY }
    }

    pub fn only(number: i64) -> Interval {
        Interval::new(number.into(), number.into())
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn fits(self) -> bool {
        self.meet(Interval::ANY) == self
    }

    pub fn meet(self, other: Interval) -> Interval {
        Interval::new(self.low.max(other.low), self.high.min(other.high))
    }

    pub fn join(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// Widens the interval to hold `other`. Bounds move to thresholds, so an interval can grow only
    /// a few times. Returns whether it grew.
    pub fn widen(&mut self, other: Interval) -> bool {
        let (old, mut new) = (*self, self.join(other));
        if !old.is_empty() && new.low < old.low {
            new.low =
                THRESHOLDS.into_iter().rfind(|&threshold| threshold <= new.low).unwrap_or(LEAST);
        }
        if !old.is_empty() && new.high > old.high {
            new.high =
                THRESHOLDS.into_iter().find(|&threshold| threshold >= new.high).unwrap_or(GREATEST);
        }
        *self = new;
        new != old
    }

    /// The results of an operation whose extremes are at the bounds of its operands.
    pub fn corners(self, other: Interval, operation: fn(i128, i128) -> i128) -> Interval {
        let with = |left| [operation(left, other.low), operation(left, other.high)];
        let ([a, b], [c, d]) = (with(self.low), with(self.high));
        Interval::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }

    pub fn quotient(self, divisor: Interval) -> Interval {
        match divisor.low {
            1.. => self.corners(divisor, |left, right| left / right),
            0 => self.join(Interval::only(0)),
            _ => Interval::new(-self.magnitude(), self.magnitude()),
        }
    }

    pub fn remainder(self, divisor: Interval) -> Interval {
        let most = divisor.magnitude() - 1;
        self.join(Interval::only(0)).meet(Interval::new(-most, most))
    }

    fn magnitude(self) -> i128 {
        self.low.abs().max(self.high.abs())
    }

    /// The members `x` for which `x how y` holds with some `y` in `other`.
    pub fn such_that(self, how: Comparison, other: Interval) -> Interval {
        let Interval { low, high } = other;
        self.meet(match how {
            Comparison::Equal => other,
            Comparison::Less => Interval::new(LEAST, high - 1),
            Comparison::LessOrEqual => Interval::new(LEAST, high),
            Comparison::Greater => Interval::new(low + 1, GREATEST),
            Comparison::GreaterOrEqual => Interval::new(low, GREATEST),
            Comparison::NotEqual if low == high && low == self.low => {
                Interval::new(low + 1, GREATEST)
            }
            Comparison::NotEqual if low == high && low == self.high => {
                Interval::new(LEAST, low - 1)
            }
            Comparison::NotEqual => Interval::ANY,
        })
    }
}
