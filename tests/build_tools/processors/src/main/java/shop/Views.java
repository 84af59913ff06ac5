package shop;

@org.mapstruct.Mapper
public interface Views {
    ItemView of(Item item);
}
