package hire;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import lombok.RequiredArgsConstructor;
import org.springframework.http.HttpStatus;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

@RestController
@RequestMapping("/rentals")
@RequiredArgsConstructor
public class RentalController {
    public record Request(String model, long minutes, List<Extra> extras, List<Damage> damages) {
        public Request {
            extras = Objects.requireNonNullElse(extras, List.of());
            damages = Objects.requireNonNullElse(damages, List.of());
        }
    }

    private final Catalogue<Tariff> tariffs;
    private final Billing billing;
    private final Rentals rentals;
    private final Models models;

    @PostMapping
    @Transactional
    public Invoice bill(@RequestBody Request request) {
        Tariff tariff = tariffs.find(each -> each.model().equals(request.model()))
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "there is no such model"));
        Invoice invoice = billing.invoice(tariff, Duration.ofMinutes(request.minutes()), request.extras(), request.damages());
        Model model = models.findById(tariff.model()).orElseGet(() -> new Model(tariff.model()));
        rentals.save(new Rental(model, invoice.getTotalCents()));
        return invoice;
    }

    @GetMapping
    public List<Rental> all() {
        return rentals.findAll();
    }
}
