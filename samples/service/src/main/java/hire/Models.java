package hire;

import org.springframework.data.jpa.repository.JpaRepository;

public interface Models extends JpaRepository<Model, String> {}
