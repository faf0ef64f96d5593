package dev.islet.portal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Applications in the browser: how they are offered, and how they start. */
class StartPagesTest extends LocalVisit {
    @Test
    void anNxProjectIsOfferedAsATarget() {
        repo.commit("nx.json", "{}");
        repo.commit("services/billing/project.json", "{\"name\": \"invoices\"}");

        visitor.open("/new");
        visitor.field("Repository").fill(repo.url());
        visitor.field("Repository").press("Enter");

        visitor.sees("#choices", "invoices", "services/billing");
    }

    @Test
    void theJobShowsItsStartCommandAsText() {
        String start = "node index.js '<b>now</b>'";
        repo.commit("apps/api/index.js", "");

        JsonNode job = ISLET.run(repo.request("options", "{\"startCommand\": \"" + start + "\"}"));
        visitor.open("/jobs/" + job.get("id").asString());

        assertThat(job.at("/start/command").asString()).isEqualTo(start);
        visitor.sees("main", "A server", start);
    }
}
