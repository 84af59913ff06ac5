package hire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.jsonPath;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.autoconfigure.web.servlet.AutoConfigureMockMvc;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.http.MediaType;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.ResultActions;

@SpringBootTest
@AutoConfigureMockMvc
class RentalControllerTest {
    @Autowired private MockMvc mvc;
    @Autowired private Json json;

    private ResultActions bill(String request) throws Exception {
        return mvc.perform(post("/rentals").contentType(MediaType.APPLICATION_JSON).content(request));
    }

    @Test
    void anInvoiceListsItsChargesAndIsStoredWithItsTime() throws Exception {
        bill("""
                {"model": "city", "minutes": 90, "extras": ["HELMET"], "damages": [{"part": "frame", "repairCents": 2500}]}
                """).andExpect(content().json("""
                {"charges": ["PT1H30M", "HELMET", {"part": "frame", "repairCents": 2500}], "totalCents": 3250}
                """));
        mvc.perform(get("/rentals"))
                .andExpect(jsonPath("$[0].cents").value(3250))
                .andExpect(jsonPath("$[0].created").isString())
                .andExpect(jsonPath("$[0].model.created").isString());
    }

    @Test
    void anUnknownModelIsNotFound() throws Exception {
        bill("{\"model\": \"tandem\", \"minutes\": 5}").andExpect(status().isNotFound());
    }

    @Test
    void aResourceIsReadOnceAndAtItsType() {
        List<Tariff> tariffs = json.read("tariff.json");
        assertThat(tariffs).extracting(Tariff::model).containsExactly("city", "cargo");
        assertThat(json.<List<Tariff>>read("tariff.json")).isSameAs(tariffs);
    }
}
