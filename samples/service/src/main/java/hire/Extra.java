package hire;

import lombok.Getter;
import lombok.RequiredArgsConstructor;

@Getter
@RequiredArgsConstructor
public enum Extra {
    HELMET(150),
    CHILD_SEAT(400);

    private final long cents;
}
