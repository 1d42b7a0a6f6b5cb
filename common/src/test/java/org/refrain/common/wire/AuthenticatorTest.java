package org.refrain.common.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.refrain.common.TestText;
import org.refrain.common.frame.Frame;
import org.refrain.common.settings.LinkSettings;
import org.refrain.common.settings.Role;
import org.refrain.common.settings.SharedKey;

class AuthenticatorTest {
    @Test
    void theMacIsTheStartOfTheStandardHmac() throws Exception {
        SharedKey key = new SharedKey(TestText.random(1, SharedKey.BYTES));
        Frame frame = new Frame(200);
        new ControlFrame(Role.BRIDGE, 1, 2, 3, new Probe(4, 5, 6, true, false, 7))
                .write(frame, new LinkSettings(Role.BRIDGE, 0x88B5, 9, 1500, key), new byte[0], new Authenticator(key));

        Mac standard = Mac.getInstance("HmacSHA256");
        standard.init(new SecretKeySpec(key.secret(), "HmacSHA256"));
        int signed = frame.length() - Authenticator.MAC_BYTES;
        assertThat(standard.doFinal(Arrays.copyOf(frame.bytes(), signed)))
                .startsWith(Arrays.copyOfRange(frame.bytes(), signed, frame.length()));
    }
}
