package dev.islet.net;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** A TCP socket of this machine that its program has not closed, as Linux lists it. */
record OpenSocket(String user, String inode) {
    private static final List<Path> TABLES = List.of(Path.of("/proc/net/tcp"), Path.of("/proc/net/tcp6"));
    /** A table that changes while it is read can skip a row. */
    private static final int READINGS = 3;

    static Optional<OpenSocket> between(InetSocketAddress own, InetSocketAddress other) throws IOException {
        for (int reading = 0; reading < READINGS; reading++) {
            for (Path table : TABLES) {
                Optional<OpenSocket> found = Files.exists(table) ? find(table, own, other) : Optional.empty();
                if (found.isPresent()) {
                    return found;
                }
            }
        }
        return Optional.empty();
    }

    private static Optional<OpenSocket> find(Path table, InetSocketAddress own, InetSocketAddress other)
            throws IOException {
        String port = ":%04X ".formatted(own.getPort());
        try (BufferedReader rows = Files.newBufferedReader(table)) {
            for (String row = rows.readLine(); row != null; row = rows.readLine()) {
                if (!row.contains(port)) {
                    continue;
                }
                String[] cells = row.strip().split("\\s+", -1);
                if (address(cells[1]).equals(own) && address(cells[2]).equals(other) && !cells[9].equals("0")) {
                    return Optional.of(new OpenSocket(cells[7], cells[9]));
                }
            }
        }
        return Optional.empty();
    }

    /** The address is printed as 32-bit words in the processor's byte order. */
    private static InetSocketAddress address(String cell) throws IOException {
        int colon = cell.indexOf(':');
        ByteBuffer bytes = ByteBuffer.allocate(colon / 2).order(ByteOrder.nativeOrder());
        for (int word = 0; word < colon; word += 8) {
            bytes.putInt(HexFormat.fromHexDigits(cell, word, word + 8));
        }
        return new InetSocketAddress(
                InetAddress.getByAddress(bytes.array()), HexFormat.fromHexDigits(cell, colon + 1, cell.length()));
    }
}
