package bench;

import bench.Interpreter.*;
import java.util.Random;

final class Trees {
    static Expr grow(Random random, int leaves) {
        if (leaves == 1) {
            Literal literal = new Literal();
            literal.value = random.nextInt(100);
            return literal;
        }
        Operator operator = switch (random.nextInt(3)) {
            case 0 -> new Plus();
            case 1 -> new Minus();
            default -> new Times();
        };
        int left = 1 + random.nextInt(leaves - 1);
        operator.left = grow(random, left);
        operator.right = grow(random, leaves - left);
        return operator;
    }
}
