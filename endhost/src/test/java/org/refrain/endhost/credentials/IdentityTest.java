package org.refrain.endhost.credentials;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Base64;
import org.junit.jupiter.api.Test;

class IdentityTest {
    /** The names carry each nested length across 127 and 255, where DER changes how it is written. */
    @Test
    void javaReadsAndVerifiesTheCertificateWhateverItsLength() throws GeneralSecurityException {
        for (int length = 1; length <= 260; length++) {
            String name = "n".repeat(length);
            byte[] written =
                    Base64.getMimeDecoder().decode(Identity.generate(name).certificate());

            X509Certificate read = (X509Certificate)
                    CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(written));

            read.verify(read.getPublicKey());
            read.checkValidity();
            assertThat(read.getSubjectX500Principal().getName()).isEqualTo("CN=refrain " + name);
            assertThat(read.getEncoded()).isEqualTo(written);
        }
    }
}
