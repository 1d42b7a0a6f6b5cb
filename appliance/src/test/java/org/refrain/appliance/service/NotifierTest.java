package org.refrain.appliance.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.refrain.appliance.linux.Libc;
import org.refrain.appliance.linux.NativeBuffer;

class NotifierTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"", "@"})
    void systemdHearsEachNotificationAtAPathOrAnAbstractName(String prefix) throws IOException {
        String target = prefix + folder.resolve("notify");
        int systemd = Libc.socket(Libc.AF_UNIX, Libc.SOCK_DGRAM | Libc.CLOEXEC, 0);
        byte[] address = Libc.unixAddress(target);
        Libc.check(Libc.bind(systemd, address, address.length), "bind");

        try (Notifier notifier = new Notifier(target)) {
            notifier.ready();
            notifier.status("saved\nREADY=0");
            notifier.feedWatchdog();
        }

        assertThat(drain(systemd)).containsExactly("READY=1", "STATUS=saved READY=0", "WATCHDOG=1", "STOPPING=1");
        Libc.close(systemd);
    }

    private static List<String> drain(int socket) {
        List<String> messages = new ArrayList<>();
        try (NativeBuffer buffer = new NativeBuffer(256)) {
            long length;
            while ((length = Libc.recv(socket, buffer.address(), 256, Libc.MSG_DONTWAIT)) > 0) {
                messages.add(StandardCharsets.UTF_8
                        .decode(buffer.bytes().slice(0, (int) length))
                        .toString());
            }
        }
        return messages;
    }
}
