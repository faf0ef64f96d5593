package dev.islet.hook;

import dev.islet.document.Json;
import dev.islet.document.JsonWriter;
import dev.islet.document.Syntax;
import dev.islet.problem.CoreCode;
import dev.islet.store.Database;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.stereotype.Component;

/**
 * Hooks and their recent deliveries in the database. A pending delivery is the only record of its push, so it is never
 * trimmed. Until it has jobs, its column for them holds the key under which they will be stored.
 */
@Component
final class HookTable {
    static final int DELIVERIES_KEPT = 50;
    static final int REFUSALS_KEPT = 5;

    private static final String PENDING_PUSH = "hook_id = ? and outcome = 'PENDING' and jobs = ?";
    private static final Syntax STORED = Syntax.of("A stored hook", CoreCode.INTERNAL_ERROR);

    private final Database database;
    private final AtomicLong lastPosition = new AtomicLong();

    HookTable(Database database) {
        this.database = database;
    }

    void add(Hook hook) {
        database.update(
                "insert into hook (id, request, created_by, created_at, secret) values (?, ?, ?, ?, nullif(?, '')) on conflict do nothing",
                hook.id(),
                JsonWriter.compact(hook.request().toJson()),
                hook.createdBy(),
                hook.createdAt().toEpochMilli(),
                Objects.toString(hook.request().secret(), ""));
    }

    void replace(Hook hook) {
        database.update(
                "update hook set request = ?, secret = nullif(?, '') where id = ?",
                JsonWriter.compact(hook.request().toJson()),
                Objects.toString(hook.request().secret(), ""),
                hook.id());
    }

    Optional<Hook> find(String id) {
        return database.row(HookTable::hook, "select * from hook where id = ?", id);
    }

    List<Hook> all() {
        return database.rows(HookTable::hook, "select * from hook order by created_at desc, id");
    }

    void remove(String id) {
        database.update("delete from hook where id = ?", id);
    }

    void record(Hook hook, HookDelivery delivery) {
        insert(hook, delivery, 0, String.join(" ", delivery.jobs()));
    }

    /** Anyone can cause a refusal, so refusals are trimmed apart and push nothing else out. */
    void recordAmongRefusals(Hook hook, HookDelivery delivery) {
        insert(hook, delivery, 1, "");
    }

    /** All or none. A redelivery of a push that is still pending adds nothing. */
    void addPending(List<PendingPush> pushes) {
        database.atomically(() -> {
            for (PendingPush push : pushes) {
                if (!isPending(push)) {
                    insert(push.hook(), push.waiting(), 0, push.key());
                }
            }
        });
    }

    boolean isPending(PendingPush push) {
        return database.value(
                        Integer.class,
                        "select 1 from hook_delivery where " + PENDING_PUSH + " limit 1",
                        push.hook().id(),
                        push.key())
                .isPresent();
    }

    /** Of all hooks, the oldest first. */
    List<PendingPush> pending() {
        return database.rows(HookTable::pendingPush, """
                select * from hook_delivery join hook on hook.id = hook_id
                where outcome = 'PENDING' order by received_at""");
    }

    /** Does nothing if the push is no longer pending. */
    void update(PendingPush push, HookDelivery delivery) {
        database.update(
                "update hook_delivery set outcome = ?, detail = ?, jobs = ? where " + PENDING_PUSH,
                delivery.outcome().name(),
                delivery.detail(),
                delivery.outcome() == HookDelivery.Outcome.PENDING ? push.key() : String.join(" ", delivery.jobs()),
                push.hook().id(),
                push.key());
    }

    private void insert(Hook hook, HookDelivery delivery, int refused, String jobs) {
        long position = lastPosition.updateAndGet(
                last -> Math.max(last + 1, delivery.receivedAt().toEpochMilli() * 1000));
        int kept = refused == 1 ? REFUSALS_KEPT : DELIVERIES_KEPT;
        database.atomically(() -> {
            database.update(
                    """
                            insert into hook_delivery (hook_id, received_at, refused, event, ref, commit_id, outcome, detail, jobs)
                            select id, ?, ?, ?, ?, ?, ?, ?, ? from hook where id = ?""",
                    position,
                    refused,
                    delivery.event(),
                    Objects.toString(delivery.ref(), ""),
                    Objects.toString(delivery.commit(), ""),
                    delivery.outcome().name(),
                    delivery.detail(),
                    jobs,
                    hook.id());
            database.update("""
                    delete from hook_delivery where hook_id = ? and refused = ?
                    and outcome <> 'PENDING' and received_at <= (
                        select received_at from hook_delivery where hook_id = ? and refused = ?
                        order by received_at desc limit 1 offset ?)""", hook.id(), refused, hook.id(), refused, kept);
        });
    }

    /** The newest first. */
    List<HookDelivery> deliveries(Hook hook) {
        return database.rows(
                HookTable::delivery,
                "select * from hook_delivery where hook_id = ? order by received_at desc",
                hook.id());
    }

    private static Hook hook(ResultSet row, int number) throws SQLException {
        return new Hook(
                row.getString("id"),
                HookRequest.parse(Json.shallowCopy(Json.parse(row.getString("request"), STORED))
                        .put("secret", row.getString("secret"))),
                row.getString("created_by"),
                Instant.ofEpochMilli(row.getLong("created_at")));
    }

    private static PendingPush pendingPush(ResultSet row, int number) throws SQLException {
        RefUpdate update = new RefUpdate(row.getString("ref"), row.getString("commit_id"));
        return new PendingPush(
                hook(row, number), receivedAt(row), row.getString("event"), update, row.getString("jobs"));
    }

    private static HookDelivery delivery(ResultSet row, int number) throws SQLException {
        String ref = row.getString("ref");
        String commit = row.getString("commit_id");
        String jobs = row.getString("jobs");
        HookDelivery.Outcome outcome = HookDelivery.Outcome.valueOf(row.getString("outcome"));
        return new HookDelivery(
                receivedAt(row),
                row.getString("event"),
                ref.isEmpty() ? null : ref,
                commit.isEmpty() ? null : commit,
                outcome,
                row.getString("detail"),
                jobs.isEmpty() || outcome == HookDelivery.Outcome.PENDING ? List.of() : List.of(jobs.split(" ")));
    }

    private static Instant receivedAt(ResultSet row) throws SQLException {
        return Instant.ofEpochMilli(row.getLong("received_at") / 1000);
    }
}
