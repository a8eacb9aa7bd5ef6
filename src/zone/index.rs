//! Ids are interned on reading. After that, each thing is known by its place in a list.

macro_rules! index {
    ($(#[$doc:meta] $name:ident),*) => {$(
        #[$doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            pub fn at(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

index! {
    /// A place in a zone's cities.
    CityIx,
    /// A place in a zone's centers.
    CenterIx,
    /// A place in a zone's students.
    StudentIx,
    /// A place in an exam's papers.
    PaperIx,
    /// A place in an exam's profiles.
    ProfileIx,
    /// A place in the rooms of one center.
    RoomIx,
    /// A place in a zone's regions.
    RegionIx,
    /// A place in a zone's schools.
    SchoolIx
}
