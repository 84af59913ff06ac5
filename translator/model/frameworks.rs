//! The libraries that read classes by reflection. The output has annotations for those that are on the class path.

use super::world::World;
use crate::source::FileId;

#[derive(Clone, Copy)]
pub enum Framework {
    Gson,
    /// Its annotations, which versions 2 and 3 share.
    Jackson,
    JacksonDatabind,
    Jpa,
    SpringAop,
    SpringBeans,
}

impl Framework {
    /// One of its classes, and how the names of the Java modules that bring it start.
    fn marks(self) -> (&'static str, &'static str) {
        match self {
            Framework::Gson => ("com/google/gson/annotations/JsonAdapter", "com.google.gson"),
            Framework::Jackson => ("com/fasterxml/jackson/annotation/JsonValue", "jackson."),
            Framework::JacksonDatabind => {
                ("com/fasterxml/jackson/databind/JsonSerializer", "com.fasterxml.jackson.databind")
            }
            Framework::Jpa => ("jakarta/persistence/Transient", "jakarta.persistence"),
            Framework::SpringAop => ("org/springframework/aop/SpringProxy", "spring."),
            Framework::SpringBeans => ("org/springframework/beans/factory/annotation/Autowired", "spring.beans"),
        }
    }

    /// A Java module can name only the libraries that it requires.
    /// Whether a library is in sight that makes objects without Graft's constructors.
    pub fn makes_objects_in(world: &World) -> bool {
        [Framework::Gson, Framework::Jackson, Framework::SpringAop].iter().any(|it| it.is_in_sight(world))
    }

    pub fn is_in_sight(self, world: &World) -> bool {
        let (class, module) = self.marks();
        let mut descriptors = (0..).zip(world.units).filter(|(_, unit)| unit.module.is_some());
        world.class_named(class.into()).is_some_and(|class| world.class(class).source().is_none())
            && descriptors.all(|(file, _)| world.source(FileId(file)).text.contains(module))
    }
}
