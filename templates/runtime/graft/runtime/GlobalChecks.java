package graft.runtime;

import java.util.ArrayList;
import java.util.List;

/** The translator's global checks again, for implementations that first meet at run time. */
final class GlobalChecks {
    private final List<Implementation> all = new ArrayList<>();

    private GlobalChecks() {}

    static void run(List<Implementation> inForce, List<Implementation> added) {
        GlobalChecks checks = new GlobalChecks();
        checks.all.addAll(inForce);
        checks.all.addAll(added);
        for (int later = inForce.size(); later < checks.all.size(); later++) {
            for (Implementation earlier : checks.all.subList(0, later)) {
                String fault = checks.fault(earlier, checks.all.get(later));
                if (fault != null) {
                    throw new LinkageError(earlier + " and " + checks.all.get(later) + " " + fault);
                }
            }
        }
    }

    private String fault(Implementation a, Implementation b) {
        if (isForInterfaceOf(a, b) || isForInterfaceOf(b, a)) {
            return "form a chain [implementation-chain]";
        }
        if (a.implemented.erasure != b.implemented.erasure) {
            return null;
        }
        Class<?>[] meet = new Class<?>[a.heads.length];
        boolean differInHiddenHead = false;
        for (int i = 0; i < meet.length; i++) {
            Class<?> x = a.heads[i].erasure;
            Class<?> y = b.heads[i].erasure;
            meet[i] = x.isAssignableFrom(y) ? y : y.isAssignableFrom(x) ? x : null;
            if (a.hiddenHeads.contains(i)) {
                differInHiddenHead |= Subtyping.contradict(a.heads[i], b.heads[i]);
            } else if (meet[i] == null) {
                return null;
            }
        }
        if (a.isBelow(b) && b.isBelow(a)) {
            return "overlap [overlap]";
        }
        if (differInHiddenHead) {
            return "differ in types that dispatch does not see [instantiation-clash]";
        }
        if (a.isBelow(b) || b.isBelow(a)) {
            return a.isBelow(b) ? refinementFault(a, b) : refinementFault(b, a);
        }
        if (Subtyping.contradict(a.implemented, b.implemented)) {
            return "differ in types that dispatch does not see [instantiation-clash]";
        }
        return exists(a.implemented.erasure, meet) ? null : "apply to the same objects, and neither is more specific [not-downward-closed]";
    }

    private static boolean isForInterfaceOf(Implementation a, Implementation b) {
        for (Type head : a.heads) {
            if (head.erasure == b.implemented.erasure) {
                return true;
            }
        }
        return false;
    }

    private boolean exists(Class<?> implemented, Class<?>[] heads) {
        for (Implementation other : all) {
            boolean isSame = other.implemented.erasure == implemented;
            for (int i = 0; isSame && i < heads.length; i++) {
                isSame = other.heads[i].erasure == heads[i];
            }
            if (isSame) {
                return true;
            }
        }
        return false;
    }

    /** Dispatch runs {@code sub} where the translator had checked only the conditions of {@code sup}. */
    private String refinementFault(Implementation sub, Implementation sup) {
        for (int i = 0; i < sub.heads.length; i++) {
            if (Subtyping.contradict(Subtyping.as(sub.heads[i], sup.heads[i].erasure), sup.heads[i])) {
                return null;
            }
        }
        Type[] values = sup.match(sub.heads);
        if (Subtyping.contradict(Subtyping.substitute(sup.implemented, values), sub.implemented)) {
            return "differ in types that dispatch does not see [instantiation-clash]";
        }
        for (Type[] needed : sub.conditions) {
            if (!isPromised(needed, sup, values)) {
                return "have conditions that do not agree [inconsistent-conditions]";
            }
        }
        return null;
    }

    private boolean isPromised(Type[] needed, Implementation sup, Type[] values) {
        for (Type[] given : sup.conditions) {
            boolean implies = given.length == needed.length && implies(Subtyping.substitute(given[0], values), needed[0]);
            for (int i = 1; implies && i < given.length; i++) {
                implies = Subtyping.substitute(given[i], values).equals(needed[i]);
            }
            if (implies) {
                return true;
            }
        }
        return false;
    }

    /** Whether a type that meets one bound meets the other, in Java's way or through an implementation. */
    private boolean implies(Type given, Type needed) {
        if (given.erasure == null || needed.erasure == null) {
            return given.equals(needed);
        }
        if (needed.erasure.isAssignableFrom(given.erasure)) {
            return !Subtyping.contradict(Subtyping.as(given, needed.erasure), needed);
        }
        for (Implementation other : all) {
            if (other.implemented.erasure == needed.erasure && other.heads[0].erasure.isAssignableFrom(given.erasure)) {
                return true;
            }
        }
        return false;
    }
}
