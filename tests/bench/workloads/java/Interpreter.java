package bench;

import java.util.Random;

public final class Interpreter implements Workload {
    abstract static class Expr { abstract int eval(); }

    static final class Literal extends Expr {
        int value;
        int eval() { return value; }
    }
    abstract static class Operator extends Expr { Expr left, right; }
    static final class Plus extends Operator { int eval() { return left.eval() + right.eval(); } }
    static final class Minus extends Operator { int eval() { return left.eval() - right.eval(); } }
    static final class Times extends Operator { int eval() { return left.eval() * right.eval(); } }

    private final Expr tree = Trees.grow(new Random(1), Mixture.SIZE / 2);

    public long run() { return tree.eval(); }
}
