import static java.lang.Math.*;
import static java.lang.Integer.max;
import static other.Tools.max;
import static other.Tools.make;
import static other.Tools.Twin;
import static other.Tools.Level.*;
import static other.Tools.*;

import java.util.*;
import java.util.Map.Entry;
import library.List;

class Imports {
    void singleImportsShadowThoseOnDemand(Entry<String, Long> entry) {
        List.of();
        entry.getKey();
        max(1, 2);
        max(true, false);
        min(1L, 2);
    }

    void oneStaticImportBringsEveryMemberOfThatName() {
        make("");
        make(1);
        Twin.length();
        new Twin();
    }

    Object onDemand(Level level) {
        abs(1);
        abs(1d);
        return new Object[] {PI, MARK, LIMIT, LOW, level.compareTo(HIGH), new ArrayDeque<Level>().peek()};
    }
}
