package dev.islet.net;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** What an IP address leads to. Pure: nothing is looked up or connected. */
public enum AddressKind {
    PUBLIC,
    /** This machine or a private network. */
    INTERNAL,
    /** Link-local, multicast, unspecified or a cloud's metadata service: never a git host or a callback. */
    FORBIDDEN;

    private static final List<Range> FORBIDDEN_RANGES = List.of(
            new Range("00", 8), // 0.0.0.0/8
            new Range("a9fe", 16), // 169.254.0.0/16
            new Range("e0", 3), // multicast and reserved
            new Range("646464c8", 32), // 100.100.100.200
            new Range("a83f8110", 32), // 168.63.129.16
            new Range("c0000000", 24)); // 192.0.0.0/24
    private static final List<Range> INTERNAL_RANGES = List.of(
            new Range("0a", 8), // 10.0.0.0/8
            new Range("7f", 8), // 127.0.0.0/8
            new Range("6440", 10), // 100.64.0.0/10
            new Range("ac10", 12), // 172.16.0.0/12
            new Range("c0a8", 16), // 192.168.0.0/16
            new Range("c612", 15)); // 198.18.0.0/15
    private static final List<Range> IPV4_AT_THE_END = List.of(
            new Range("000000000000000000000000", 96),
            new Range("00000000000000000000ffff", 96),
            new Range("0064ff9b0000000000000000", 96));
    private static final Range SIX_TO_FOUR = new Range("2002", 16);
    private static final Range GLOBAL_IPV6 = new Range("20", 3);
    private static final List<Range> METADATA_IPV6 = List.of(new Range("fd000ec2", 32), new Range("fd2000ce", 32));

    static AddressKind of(InetAddress address) {
        byte[] bytes = address.getAddress();
        if (bytes.length == 4) {
            return ofIpv4(bytes);
        }
        if (address.isLoopbackAddress()) {
            return INTERNAL;
        }
        if (within(IPV4_AT_THE_END, bytes)) {
            return ofIpv4(Arrays.copyOfRange(bytes, 12, 16));
        }
        if (SIX_TO_FOUR.contains(bytes)) {
            return ofIpv4(Arrays.copyOfRange(bytes, 2, 6));
        }
        if (address.isLinkLocalAddress() || address.isMulticastAddress() || within(METADATA_IPV6, bytes)) {
            return FORBIDDEN;
        }
        return GLOBAL_IPV6.contains(bytes) ? PUBLIC : INTERNAL;
    }

    private static AddressKind ofIpv4(byte[] bytes) {
        return within(FORBIDDEN_RANGES, bytes) ? FORBIDDEN : within(INTERNAL_RANGES, bytes) ? INTERNAL : PUBLIC;
    }

    private static boolean within(List<Range> ranges, byte[] address) {
        return ranges.stream().anyMatch(range -> range.contains(address));
    }

    private record Range(String prefixInHex, int bits) {
        boolean contains(byte[] address) {
            byte[] prefix = HexFormat.of().parseHex(prefixInHex);
            return IntStream.range(0, bits)
                    .allMatch(bit -> ((prefix[bit / 8] ^ address[bit / 8]) & (0x80 >> (bit % 8))) == 0);
        }
    }
}
