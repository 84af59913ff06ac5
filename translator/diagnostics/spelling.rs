//! Which name a misspelled one was meant to be.

/// The candidate that takes the fewest slips to become `written`: at most one for every three letters.
/// A difference in case is the least of all, and the alphabet settles a tie.
pub fn most_alike<'c>(written: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let lowered = written.to_lowercase();
    let allowed = written.chars().count() / 3;
    let ranked =
        candidates.into_iter().filter(|&candidate| candidate != written && !candidate.is_empty()).map(|candidate| {
            (
                strsim::osa_distance(&lowered, &candidate.to_lowercase()),
                strsim::osa_distance(written, candidate),
                candidate,
            )
        });
    ranked.filter(|&(slips, ..)| slips <= allowed).min().map(|(.., candidate)| candidate)
}

/// The names that differ from this one by a letter or a swap. They can be looked up where names cannot be listed.
pub fn one_slip_from(written: &str) -> Vec<String> {
    let mut names = Vec::new();
    for at in (0..=written.len()).filter(|&at| written.is_char_boundary(at)) {
        let (before, rest) = written.split_at(at);
        let mut after = rest.chars();
        let here = after.next();
        for letter in ('a'..='z').chain('A'..='Z') {
            names.push(format!("{before}{letter}{rest}"));
            names.push(format!("{before}{letter}{}", after.as_str()));
        }
        names.push(format!("{before}{}", after.as_str()));
        if let Some((here, next)) = here.zip(after.next()) {
            names.push(format!("{before}{next}{here}{}", after.as_str()));
        }
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_name_wins() {
        assert_eq!(most_alike("aera", ["arena", "area", "size"]), Some("area"));
        assert_eq!(most_alike("tostring", ["toStrings", "toString"]), Some("toString"));
    }

    #[test]
    fn short_and_distant_names_get_no_guess() {
        assert_eq!(most_alike("T", ["U"]), None);
        assert_eq!(most_alike("width", ["height", "width"]), None);
    }

    #[test]
    fn each_kind_of_slip_is_undone() {
        for written in ["Strng", "Strring", "Stirng", "Strung", "string", "Striné"] {
            assert!(one_slip_from(written).contains(&"String".to_owned()), "{written}");
        }
    }
}
