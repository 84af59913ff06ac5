package shop;

@lombok.Data
@lombok.Builder
public class Item {
    private String name;
}
