List<String> names = new ArrayList<>();

record Point(int x, double y) {}

long twice(long number) { return 2 * number; }
static String twice(Object any) { return "" + any + any; }

void main() {
    IO.println(twice(new Point(1, 2).x()));
    var lengths = names.stream().collect(Collectors.toMap(Function.identity(), String::length));
    twice(lengths.get(""));
    twice(this.names);
    Stream.of(1).map(this::half).findFirst().get();
    Duration.ofDays(1).toHours();
}

float half(int number) { return number / 2f; }
