package xpath;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import xpath.Value.Nodes;
import xpath.Value.Real;

/** A parsed expression. */
interface Expression {
    /** A node, and its position among {@code size} candidates, from 1. */
    record Focus(Place place, int position, int size) {}

    Value evaluate(Focus focus);

    default Expression step(Axis axis, Predicate<Place> test, List<Expression> predicates) {
        return focus -> {
            List<Place> found = new ArrayList<>();
            for (Place from : evaluate(focus).places()) {
                List<Place> candidates = new ArrayList<>();
                axis.walk(from, place -> {
                    if (test.test(place)) candidates.add(place);
                });
                found.addAll(keep(candidates, predicates));
            }
            return Nodes.sorted(found);
        };
    }

    default Expression filter(List<Expression> predicates) {
        return predicates.isEmpty() ? this : focus -> new Nodes(keep(evaluate(focus).places(), predicates));
    }

    private static List<Place> keep(List<Place> places, List<Expression> predicates) {
        for (Expression predicate : predicates) {
            List<Place> kept = new ArrayList<>();
            for (int i = 1; i <= places.size(); i++) {
                Value value = predicate.evaluate(new Focus(places.get(i - 1), i, places.size()));
                if (value instanceof Real ? value.number() == i : value.bool()) kept.add(places.get(i - 1));
            }
            places = kept;
        }
        return places;
    }
}
