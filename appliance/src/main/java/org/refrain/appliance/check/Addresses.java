package org.refrain.appliance.check;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.Stream;

/** The IP addresses that show an interface to have another job. */
final class Addresses {
    private static final String LINK_SCOPE = "20";
    private static final int PERMANENT = 0x80;

    private Addresses() {}

    static Optional<String> firstOn(String port) {
        try {
            Optional<String> v4 = Stream.ofNullable(NetworkInterface.getByName(port))
                    .flatMap(NetworkInterface::inetAddresses)
                    .filter(Inet4Address.class::isInstance)
                    .map(InetAddress::getHostAddress)
                    .findFirst();
            return v4.isPresent() ? v4 : firstChosenV6(port);
        } catch (IOException none) {
            return Optional.empty();
        }
    }

    /** Linux gives any port that is up a link-local address, and one more for each router that it hears. */
    private static Optional<String> firstChosenV6(String port) throws IOException {
        for (String line : Files.readAllLines(Path.of("/proc/self/net/if_inet6"))) {
            // The address, the interface's index, the prefix length, the scope, the flags, the interface's name.
            String[] fields = line.split(" +", -1);
            boolean chosen = !fields[3].equals(LINK_SCOPE) && (Integer.parseInt(fields[4], 16) & PERMANENT) != 0;
            if (chosen && fields[5].equals(port)) {
                return Optional.of(InetAddress.getByAddress(HexFormat.of().parseHex(fields[0]))
                        .getHostAddress());
            }
        }
        return Optional.empty();
    }
}
