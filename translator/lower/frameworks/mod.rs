//! What keeps libraries that work by reflection, and Lombok, from seeing how Graft translates.

mod descriptors;
mod lombok;
mod matchers;
mod proxies;
mod untyped;
