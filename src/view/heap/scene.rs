//! The part of one state that a drawing shows.

use rustc_hash::FxHashSet;

use super::Focus;
use crate::eval::{Cell, Object, Value, World};
use crate::term::{Attr, Expr, IndexMap, IndexSet, Type};

/// A drawing of more objects than this helps nobody.
const MAX_OBJECTS: usize = 60;

#[derive(Default)]
pub struct Scene {
    /// The names of references, and what they point at.
    pub pointers: Vec<(String, Option<Object>)>,
    /// The other names.
    pub values: Vec<(String, Value)>,
    /// The fields to show of each object. A link may lead beyond these objects.
    pub nodes: IndexMap<Object, Vec<(Attr, Value)>>,
    /// How many objects were left out.
    pub omitted: usize,
}

impl Scene {
    /// A name shows once it has been given a value. `also` are objects to show even without a name.
    pub fn new(world: &World, focus: &Focus, also: &[Object]) -> Scene {
        let set: FxHashSet<Cell> = world.cells().collect();
        let mut scene = Scene::default();
        let mut objects = IndexSet::default();
        for name in &focus.names {
            let (text, cell) = match (name.expr(), world.current()) {
                (Expr::Var(var), _) => (var.to_string(), Cell::Variable(var)),
                (Expr::Attr(attr), Some(current)) => {
                    (attr.name().to_string(), Cell::Field(current, attr))
                }
                (Expr::Current(_), current) => {
                    objects.extend(current);
                    continue;
                }
                _ => continue,
            };
            if set.contains(&cell) {
                let value = world.get(cell);
                objects.extend(value.objects());
                match value {
                    Value::Ref(target) => scene.pointers.push((text, target)),
                    _ => scene.values.push((text, value)),
                }
            }
        }
        objects.extend(also.iter().filter(|object| world.state.is_in_use(**object)));
        let mut done = 0;
        while let Some(&object) = objects.get_index(done) {
            let fields = fields_to_show(object, world, focus, &set);
            objects.extend(fields.iter().flat_map(|(_, value)| value.objects()));
            if done < MAX_OBJECTS {
                scene.nodes.insert(object, fields);
            }
            done += 1;
        }
        scene.omitted = objects.len() - scene.nodes.len();
        if let Some(current) = world.current().filter(|current| objects.contains(current)) {
            scene.pointers.insert(0, ("Current".to_owned(), Some(current)));
        }
        scene
    }

    pub fn links(&self, object: Object) -> impl Iterator<Item = (Attr, Option<Object>)> {
        let fields = self.nodes.get(&object).into_iter().flatten();
        fields.filter(|(_, value)| matches!(value, Value::Ref(_))).map(|(a, v)| (*a, v.as_object()))
    }
}

/// Among several links, one that nothing has read or written is only clutter.
fn fields_to_show(
    object: Object,
    world: &World,
    focus: &Focus,
    set: &FxHashSet<Cell>,
) -> Vec<(Attr, Value)> {
    let mut attributes = world.state.heap.attributes(object.class);
    if object.class.attributes().is_none() {
        attributes = focus.fields.iter().copied().filter(|a| a.class() == object.class).collect();
    }
    attributes.retain(|attr| focus.fields.contains(attr));
    let is_reference = |attr: &Attr| matches!(attr.ty(), Type::Ref(_));
    if attributes.iter().filter(|attr| is_reference(attr)).count() > 1 {
        attributes.retain(|attr| !is_reference(attr) || set.contains(&Cell::Field(object, *attr)));
    }
    attributes.into_iter().map(|attr| (attr, world.state.field(Some(object), attr))).collect()
}
