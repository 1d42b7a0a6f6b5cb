package org.refrain.appliance.check;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** TCP connections that others have opened to this box, as an operator's SSH session is. */
final class Logins {
    private static final String ESTABLISHED = "01";
    private static final String LISTENING = "0A";
    private static final int WORD_DIGITS = 8;

    private record Socket(InetAddress address, String port, String state) {}

    private Logins() {}

    /** Whether one of them is to an address of this interface. */
    static boolean anyThrough(String name) {
        try {
            NetworkInterface device = NetworkInterface.getByName(name);
            List<InetAddress> addresses =
                    device == null ? List.of() : device.inetAddresses().toList();
            List<Socket> sockets = sockets();
            List<String> served = sockets.stream()
                    .filter(socket -> socket.state.equals(LISTENING))
                    .map(Socket::port)
                    .toList();
            return sockets.stream()
                    .filter(socket -> socket.state.equals(ESTABLISHED))
                    .anyMatch(socket -> served.contains(socket.port) && addresses.contains(socket.address));
        } catch (IOException unknown) {
            return false;
        }
    }

    private static List<Socket> sockets() throws IOException {
        List<Socket> sockets = new ArrayList<>();
        for (Path table : List.of(Path.of("/proc/self/net/tcp"), Path.of("/proc/self/net/tcp6"))) {
            List<String> lines = Files.exists(table) ? Files.readAllLines(table) : List.of("");
            for (String line : lines.subList(1, lines.size())) {
                // A number, the local address and port, the remote address and port, the state.
                String[] fields = line.strip().split("[ :]+", -1);
                sockets.add(new Socket(address(fields[1]), fields[2], fields[5]));
            }
        }
        return sockets;
    }

    /** The kernel prints each four bytes as a number in its own byte order. */
    private static InetAddress address(String digits) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(digits.length() / 2).order(ByteOrder.nativeOrder());
        for (int at = 0; at < digits.length(); at += WORD_DIGITS) {
            bytes.putInt(HexFormat.fromHexDigits(digits, at, at + WORD_DIGITS));
        }
        return InetAddress.getByAddress(bytes.array());
    }
}
