package hire;

import org.springframework.data.jpa.repository.JpaRepository;

public interface Rentals extends JpaRepository<Rental, Long> {}
