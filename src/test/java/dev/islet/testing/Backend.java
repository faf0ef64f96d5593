package dev.islet.testing;

import java.util.stream.Stream;

/** Where a service keeps its jobs and artifacts. */
public enum Backend {
    SQLITE_AND_DISK,
    POSTGRES_AND_S3;

    /** Set by {@code bin/test --containers}. Nothing looks for Docker otherwise. */
    static final boolean CONTAINERS = Boolean.getBoolean("islet.test.containers");

    /** Set by {@code bin/test --faults}: tests of faults and limits run at their full size. */
    public static final boolean FULL_SIZE = "full".equals(System.getProperty("islet.test.faults"));

    /** Arguments for an empty database and bucket, and then the given ones. Nodes that share them form a cluster. */
    public String[] fresh(String... more) {
        return this == SQLITE_AND_DISK
                ? more
                : cluster(Postgres.shared().address(), S3Server.shared().address(), more);
    }

    /** The same, with the two servers reached at other addresses. */
    public static String[] cluster(String postgres, String s3, String... more) {
        Stream<String> own = Stream.of(
                "--islet.database.url=jdbc:postgresql://" + postgres + "/"
                        + Postgres.shared().createDatabase(),
                "--islet.database.username=" + Postgres.USER,
                "--islet.database.password=" + Postgres.PASSWORD,
                "--islet.s3.endpoint=http://" + s3,
                "--islet.s3.bucket=" + S3Server.shared().createBucket(),
                "--islet.s3.access-key=" + S3Server.KEY,
                "--islet.s3.secret-key=" + S3Server.SECRET);
        return Stream.concat(own, Stream.of(more)).toArray(String[]::new);
    }
}
