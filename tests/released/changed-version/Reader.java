import graft.runtime.EarlierObjectInput;
import java.io.*;

/** Reads the object with an `ObjectInputStream`, and then with an `EarlierObjectInput`. */
public class Reader {
    public static void main(String[] args) throws Exception {
        print(new ObjectInputStream(new FileInputStream(args[0])));
        print(new EarlierObjectInput(new FileInputStream(args[0])));
    }

    static void print(ObjectInputStream in) throws Exception {
        try (in) {
            System.out.println(Main.describe(in.readObject()));
        } catch (InvalidClassException refused) {
            System.out.println("refused " + refused.classname);
        }
    }
}
