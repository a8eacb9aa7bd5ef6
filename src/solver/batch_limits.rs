//! How many of a school's students should sit together in one center.

use crate::zone::Zone;

#[derive(Clone, Copy)]
pub struct BatchLimits {
    /// At most the size of the school.
    pub least: u32,
    pub most: u32,
    /// Whether any batch of the school could break them.
    pub can_bind: bool,
}

impl BatchLimits {
    /// In the zone's order of schools.
    pub fn of_schools(zone: &Zone) -> Vec<Self> {
        let mut limits = Vec::new();
        for (school, size) in zone.schools.iter().zip(zone.school_sizes()) {
            let least = school.min_per_center.unwrap_or(0).min(size);
            let most = school.max_per_center.unwrap_or(u32::MAX);
            limits.push(Self {
                least,
                most,
                can_bind: least > 1 || most < size,
            });
        }
        limits
    }
}
