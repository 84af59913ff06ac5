//! Makes failing programs smaller, for as long as they fail for the same cause.

use std::fmt;
use std::path::Path;

use super::catalog::CATALOG;
use super::compare::{Disagreement, compare};
use super::recipe::{Layout, Link, Recipe};

pub struct Failure {
    pub seed: u64,
    pub recipe: Recipe,
    pub disagreement: Disagreement,
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Disagreement { cause, details, .. } = &self.disagreement;
        write!(out, "seed {}: {}\n{cause}\n{}", self.seed, self.recipe, details.trim_end())
    }
}

/// All failures go through each round together, since a batch costs much less than its programs would alone.
pub fn shrink(jdk: &Path, failures: &mut [Failure]) {
    for candidates in [single_links, fewer_links, plainer_settings] {
        let mut open: Vec<_> = failures.iter_mut().collect();
        while !open.is_empty() {
            let tries: Vec<Vec<Recipe>> = open.iter().map(|failure| candidates(&failure.recipe)).collect();
            let mut verdicts = compare(jdk, &tries.concat()).into_iter();
            let mut still_open = Vec::new();
            for (failure, recipes) in open.into_iter().zip(tries) {
                let judged: Vec<_> = recipes.into_iter().zip(verdicts.by_ref()).collect();
                let failing = judged.into_iter().filter_map(|(recipe, verdict)| Some((recipe, verdict?)));
                let alike = failing.filter(|(_, disagreement)| disagreement.cause == failure.disagreement.cause);
                if let Some((recipe, disagreement)) = alike.min_by_key(|(recipe, _)| recipe.size()) {
                    failure.recipe = recipe;
                    failure.disagreement = disagreement;
                    still_open.push(failure);
                }
            }
            open = still_open;
        }
    }
}

/// Most faults need one flow, or one inside another.
fn single_links(recipe: &Recipe) -> Vec<Recipe> {
    let mut chains = Vec::new();
    for link in recipe.links() {
        chains.push(vec![Link { inner: Vec::new(), ..link.clone() }]);
        if !link.inner.is_empty() {
            chains.push(vec![link.clone()]);
        }
    }
    let candidates = chains.into_iter().map(|chain| Recipe { chain, ..recipe.clone() });
    candidates.filter(|candidate| candidate.size() < recipe.size()).collect()
}

fn fewer_links(recipe: &Recipe) -> Vec<Recipe> {
    without_one(&recipe.chain).into_iter().map(|chain| Recipe { chain, ..recipe.clone() }).collect()
}

/// The chain without each link in turn, whose inner links take its place. Also its halves.
fn without_one(chain: &[Link]) -> Vec<Vec<Link>> {
    let mut chains = Vec::new();
    if chain.len() > 2 {
        chains.extend(chain.chunks(chain.len().div_ceil(2)).map(<[Link]>::to_vec));
    }
    for (index, link) in chain.iter().enumerate() {
        let replaced_by = |links: &[Link]| [&chain[..index], links, &chain[index + 1..]].concat();
        chains.push(replaced_by(&link.inner));
        chains.extend(without_one(&link.inner).into_iter().map(|inner| replaced_by(&[Link { inner, ..link.clone() }])));
    }
    chains
}

/// The recipe with all the plainest settings, and then with each alone.
fn plainer_settings(recipe: &Recipe) -> Vec<Recipe> {
    let changes: [fn(&mut Recipe); 4] = [
        |recipe| recipe.erase = false,
        |recipe| recipe.awkward_names = false,
        |recipe| recipe.subject = &CATALOG.subjects[0],
        |recipe| recipe.layout = Layout::OneFile,
    ];
    let mut candidates = vec![recipe.clone()];
    for change in changes {
        change(&mut candidates[0]);
        candidates.push(recipe.clone());
        change(candidates.last_mut().unwrap());
    }
    candidates.retain(|candidate| candidate.to_string() != recipe.to_string());
    candidates
}
