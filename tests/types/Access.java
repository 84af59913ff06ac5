import library.Base;

class Access extends Base {
    Access() { super(""); }

    void protectedMembersNeedAReceiverOfThisClass(Base base, Access access, other.Tools sibling) {
        pick("");
        super.pick("");
        access.pick("");
        base.pick("");
        sibling.pick("");
        access.pick(1);
        Base.make((short) guarded);
        new Base("");
        new Base("") { Object made = pick(""); };
        Hook hook = () -> 1;
        hook.run();
    }

    <T extends Access> void throughNestingAndBounds(T bounded) {
        bounded.pick("");
        new Object() { Object made = pick(""), inherited = Access.super.pick(""); };
        java.util.Optional.of("").map(super::pick).get();
        java.util.Optional.of("").map(new Base(1)::pick).get();
    }

    static class Outsider {
        double hidden, secret;
        static class Hidden { char value; }

        class Heir extends Base {
            Heir() { super(1); }
            double whatIsNotInheritedHidesNothing() { return hidden + secret + new Hidden().value; }
        }
    }

    static class Nestmate {
        private int take(int number) { return number; }
        long take(long number) { return number; }
    }

    static class Child extends Nestmate {
        <T extends Nestmate> void privateMembersAreNotInherited(Nestmate nestmate, Child child, T bounded) {
            nestmate.take(1);
            child.take(1);
            take(1);
        }
    }
}

class Stranger {
    void onlyPublicMembers(Base base, int[] numbers) {
        base.pick("");
        Base.make(1);
        numbers.clone();
    }
}
