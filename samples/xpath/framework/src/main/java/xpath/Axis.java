package xpath;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

enum Axis {
    SELF, CHILD, ATTRIBUTE, DESCENDANT, DESCENDANT_OR_SELF, FOLLOWING_SIBLING, FOLLOWING,
    PARENT, ANCESTOR, ANCESTOR_OR_SELF, PRECEDING_SIBLING, PRECEDING;

    static Axis named(String name) {
        for (Axis axis : values()) {
            if (axis.name().toLowerCase(Locale.ROOT).replace('_', '-').equals(name)) return axis;
        }
        throw new IllegalArgumentException("unsupported axis " + name);
    }

    /** Visits the nodes nearest first, which is the order that predicates count in. */
    void walk(Place from, Consumer<Place> visit) {
        switch (this) {
            case SELF -> visit.accept(from);
            case CHILD -> from.children().forEach(visit);
            case ATTRIBUTE -> from.attributes().forEach(visit);
            case DESCENDANT -> {
                for (Place child : from.children()) DESCENDANT_OR_SELF.walk(child, visit);
            }
            case DESCENDANT_OR_SELF -> {
                visit.accept(from);
                DESCENDANT.walk(from, visit);
            }
            case PARENT -> {
                if (from.parent != null) visit.accept(from.parent);
            }
            case ANCESTOR -> PARENT.walk(from, parent -> ANCESTOR_OR_SELF.walk(parent, visit));
            case ANCESTOR_OR_SELF -> {
                for (Place place = from; place != null; place = place.parent) visit.accept(place);
            }
            case FOLLOWING_SIBLING -> {
                List<Place> siblings = siblings(from);
                for (int i = Math.max(from.index, 0) + 1; i < siblings.size(); i++) visit.accept(siblings.get(i));
            }
            case PRECEDING_SIBLING -> {
                for (int i = from.index - 1; i >= 0; i--) visit.accept(siblings(from).get(i));
            }
            case FOLLOWING -> {
                if (from.kind() == XNode.Kind.ATTRIBUTE) DESCENDANT.walk(from.parent, visit);
                ANCESTOR_OR_SELF.walk(from, up -> FOLLOWING_SIBLING.walk(up, next -> DESCENDANT_OR_SELF.walk(next, visit)));
            }
            case PRECEDING -> ANCESTOR_OR_SELF.walk(from, up -> PRECEDING_SIBLING.walk(up, next -> backwards(next, visit)));
        }
    }

    private static List<Place> siblings(Place place) {
        return place.parent == null || place.kind() == XNode.Kind.ATTRIBUTE ? List.of() : place.parent.children();
    }

    private static void backwards(Place place, Consumer<Place> visit) {
        List<Place> children = place.children();
        for (int i = children.size() - 1; i >= 0; i--) backwards(children.get(i), visit);
        visit.accept(place);
    }
}
