package hire;

import lombok.extern.slf4j.Slf4j;
import org.springframework.stereotype.Component;

@Component
@Slf4j
public class Alerts {
    public void expensive(Charge charge) {
        log.warn("An expensive charge: {}", charge);
    }
}
