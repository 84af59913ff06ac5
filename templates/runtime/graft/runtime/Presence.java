package graft.runtime;

import java.util.ArrayList;
import java.util.List;

/** An implementation whose classes are absent, as with an optional dependency, is not in force. */
public final class Presence {
    private Presence() {}

    /** Whether code of the class {@code user} can load all these classes. None is initialized. */
    public static boolean of(Class<?> user, String... classes) {
        try {
            for (String name : classes) {
                Class.forName(name, false, user.getClassLoader());
            }
            return true;
        } catch (ClassNotFoundException | NoClassDefFoundError absent) {
            return false;
        }
    }

    /** Those that are not null. */
    public static Implementation[] among(Implementation... implementations) {
        List<Implementation> present = new ArrayList<>();
        for (Implementation implementation : implementations) {
            if (implementation != null) {
                present.add(implementation);
            }
        }
        return present.toArray(new Implementation[0]);
    }
}
