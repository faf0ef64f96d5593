package dev.islet.job.queue;

import dev.islet.document.JsonWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

/** Values for some columns of one row of the job table. */
public final class JobColumns {
    private final List<String> names = new ArrayList<>();
    private final List<@Nullable Object> values = new ArrayList<>();

    public JobColumns set(String name, @Nullable Object value) {
        if (names.contains(name)) {
            values.remove(names.indexOf(name));
            names.remove(name);
        }
        names.add(name);
        values.add(value instanceof Boolean flag ? Integer.valueOf(flag ? 1 : 0) : value);
        return this;
    }

    public JobColumns setJson(String name, JsonNode value) {
        return set(name, JsonWriter.compact(value));
    }

    /** False if the row's idempotency key is taken. */
    boolean insert(JdbcClient writes) {
        return writes.sql("insert into job (" + String.join(", ", names) + ") values (?"
                                + ", ?".repeat(names.size() - 1) + ") on conflict do nothing")
                        .params(values)
                        .update()
                == 1;
    }

    /** False if no row meets the condition. */
    public boolean update(JdbcClient writes, String condition, Object... conditionValues) {
        return writes.sql("update job set " + String.join(" = ?, ", names) + " = ? where " + condition)
                        .params(values)
                        .params(conditionValues)
                        .update()
                == 1;
    }
}
