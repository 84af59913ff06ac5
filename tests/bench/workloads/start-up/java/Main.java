public class Main {
    interface Show { String show(); }

    static final class Text implements Show {
        public String show() { return "text"; }
    }

    public static void main(String[] args) {
        Show shown = new Text();
        System.out.println(shown.show());
    }
}
