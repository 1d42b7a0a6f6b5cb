package org.refrain.appliance.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NotifierTest {
    private static final short AF_UNIX = 1;
    private static final int SOCK_DGRAM = 2;
    private static final int MSG_DONTWAIT = 0x40;
    private static final Sockets LIBC = Native.load(Platform.C_LIBRARY_NAME, Sockets.class);

    interface Sockets extends Library {
        int socket(int domain, int type, int protocol);

        int bind(int socket, byte[] address, int addressBytes);

        long recv(int socket, byte[] buffer, long bytes, int flags);

        int close(int descriptor);
    }

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"", "@"})
    void systemdHearsEachNotificationAtAPathOrAnAbstractName(String prefix) throws IOException {
        String target = prefix + folder.resolve("notify");
        int systemd = LIBC.socket(AF_UNIX, SOCK_DGRAM, 0);
        ByteBuffer address = ByteBuffer.allocate(110).order(ByteOrder.nativeOrder());
        address.putShort(AF_UNIX).put(target.replace('@', '\0').getBytes(StandardCharsets.UTF_8));
        assertThat(LIBC.bind(systemd, address.array(), address.position())).isZero();

        try (Notifier notifier = new Notifier(target)) {
            notifier.ready();
            notifier.status("saved\nREADY=0");
            notifier.feedWatchdog();
        }

        assertThat(drain(systemd)).containsExactly("READY=1", "STATUS=saved READY=0", "WATCHDOG=1", "STOPPING=1");
        LIBC.close(systemd);
    }

    private static List<String> drain(int socket) {
        List<String> messages = new ArrayList<>();
        byte[] buffer = new byte[256];
        long length;
        while ((length = LIBC.recv(socket, buffer, buffer.length, MSG_DONTWAIT)) > 0) {
            messages.add(new String(buffer, 0, (int) length, StandardCharsets.UTF_8));
        }
        return messages;
    }
}
