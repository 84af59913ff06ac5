//! Trees that may be infinite but have finitely many different subtrees, each stored once.
//!
//! Two nodes are the same exactly when their unfoldings are, so ids can be compared.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(usize);

impl NodeId {
    pub fn index(self) -> usize {
        self.0
    }
}

/// What a key stands for.
pub enum Unfolding<K, L> {
    Known(NodeId),
    Node(L, Vec<K>),
}

pub struct Graph<L> {
    nodes: Vec<(L, Vec<NodeId>)>,
    by_label: FxHashMap<L, Vec<NodeId>>,
    by_shape: FxHashMap<(L, Vec<NodeId>), NodeId>,
}

impl<L> Default for Graph<L> {
    fn default() -> Self {
        Graph { nodes: Vec::new(), by_label: FxHashMap::default(), by_shape: FxHashMap::default() }
    }
}

impl<L: Clone + Eq + Hash> Graph<L> {
    pub fn label(&self, node: NodeId) -> &L {
        &self.nodes[node.0].0
    }

    pub fn children(&self, node: NodeId) -> &[NodeId] {
        &self.nodes[node.0].1
    }

    /// The node itself, then all below it, each once, in preorder.
    pub fn reachable(&self, root: NodeId) -> Vec<NodeId> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut stack = vec![root];
        while let Some(node) = stack.pop() {
            if seen.insert(node) {
                found.push(node);
                stack.extend(self.children(node).iter().rev());
            }
        }
        found
    }

    /// The node for the tree that `unfold` grows from `root`. It must reach finitely many keys.
    pub fn intern<K: Copy + Eq + Hash>(&mut self, root: K, unfold: impl FnMut(K) -> Unfolding<K, L>) -> NodeId {
        self.intern_with(root, &mut FxHashMap::default(), unfold)
    }

    /// The same, where `known` has the nodes of the keys that have been unfolded before, and gets the new ones.
    pub fn intern_with<K: Copy + Eq + Hash>(
        &mut self,
        root: K,
        known: &mut FxHashMap<K, NodeId>,
        mut unfold: impl FnMut(K) -> Unfolding<K, L>,
    ) -> NodeId {
        let first = self.nodes.len();
        let mut keys = FxHashMap::default();
        let root = self.add(
            root,
            &mut |key| known.get(&key).map_or_else(|| unfold(key), |&it| Unfolding::Known(it)),
            &mut keys,
        );

        // Each new node is either equal to an earlier one, or is kept and moves down into the gaps.
        let mut kept: Vec<NodeId> = Vec::new();
        let mut merged: Vec<NodeId> = Vec::new();
        for (node, old) in (first..).map(NodeId).zip(self.old_equals(first)) {
            let is_equal = |other: &NodeId| self.are_equal(node, *other, &mut FxHashSet::default());

            let equal = old.or_else(|| kept.iter().position(is_equal).map(|index| NodeId(first + index)));
            merged.push(equal.unwrap_or_else(|| {
                kept.push(node);
                NodeId(first + kept.len() - 1)
            }));
        }
        let merged = |node: NodeId| node.0.checked_sub(first).map_or(node, |index| merged[index]);
        let added = self.nodes.split_off(first);
        for (label, children) in kept.iter().map(|node| &added[node.0 - first]) {
            let shape = (label.clone(), children.iter().copied().map(merged).collect());
            self.by_label.entry(label.clone()).or_default().push(NodeId(self.nodes.len()));
            self.by_shape.insert(Clone::clone(&shape), NodeId(self.nodes.len()));
            self.nodes.push(shape);
        }
        known.extend(keys.into_iter().map(|(key, node)| (key, merged(node))));
        merged(root)
    }

    /// For each node from `first` on, the one before `first` that it is equal to. Only a cycle needs a search.
    fn old_equals(&self, first: usize) -> Vec<Option<NodeId>> {
        let mut found = vec![None; self.nodes.len() - first];
        for (index, (label, children)) in self.nodes.iter().enumerate().skip(first).rev() {
            found[index - first] = if children.iter().any(|child| (first..=index).contains(&child.0)) {
                let is_equal = |old: &NodeId| self.are_equal(NodeId(index), *old, &mut FxHashSet::default());
                self.by_label.get(label).and_then(|old| old.iter().copied().find(is_equal))
            } else {
                let old = |&child: &NodeId| child.0.checked_sub(first).map_or(Some(child), |new| found[new]);
                let children: Option<Vec<_>> = children.iter().map(old).collect();
                children.and_then(|children| self.by_shape.get(&(label.clone(), children)).copied())
            };
        }
        found
    }

    fn add<K: Copy + Eq + Hash>(
        &mut self,
        key: K,
        unfold: &mut impl FnMut(K) -> Unfolding<K, L>,
        added: &mut FxHashMap<K, NodeId>,
    ) -> NodeId {
        match added.get(&key).map_or_else(|| unfold(key), |&node| Unfolding::Known(node)) {
            Unfolding::Known(node) => node,
            Unfolding::Node(label, children) => {
                let node = NodeId(self.nodes.len());
                self.nodes.push((label, Vec::new()));
                added.insert(key, node);
                self.nodes[node.0].1 = children.into_iter().map(|child| self.add(child, unfold, added)).collect();
                node
            }
        }
    }

    /// A pair that is met again is assumed equal: only a difference at a finite depth tells two trees apart.
    fn are_equal(&self, a: NodeId, b: NodeId, assumed: &mut FxHashSet<(NodeId, NodeId)>) -> bool {
        let ours = self.children(a);
        let theirs = self.children(b);
        a == b
            || self.label(a) == self.label(b)
                && ours.len() == theirs.len()
                && (!assumed.insert((a, b)) || ours.iter().zip(theirs).all(|(&a, &b)| self.are_equal(a, b, assumed)))
    }
}

/// Whether `goal` is `from`, or comes after it.
pub fn reaches<T, I>(from: T, goal: T, next: impl Fn(T) -> I) -> bool
where
    T: Copy + Eq + Hash,
    I: IntoIterator<Item = T>,
{
    let mut seen = FxHashSet::default();
    let mut stack = vec![from];
    while let Some(node) = stack.pop() {
        if node == goal {
            return true;
        } else if seen.insert(node) {
            stack.extend(next(node));
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The endless word that repeats `cycle` after `prefix`.
    fn word(graph: &mut Graph<u8>, prefix: &str, cycle: &str) -> NodeId {
        let letters = format!("{prefix}{cycle}").into_bytes();
        let next = |index: usize| if index + 1 < letters.len() { index + 1 } else { prefix.len() };
        graph.intern(0, |index| Unfolding::Node(letters[index], vec![next(index)]))
    }

    #[test]
    fn equal_unfoldings_are_one_node() {
        let mut graph = Graph::default();
        let first = word(&mut graph, "", "abab");
        assert_eq!(graph.reachable(first).len(), 2);
        assert_eq!(word(&mut graph, "a", "ba"), first);
        assert_eq!(word(&mut graph, "", "ba"), graph.children(first)[0]);
        assert_ne!(word(&mut graph, "abab", "aab"), first);
    }
}
