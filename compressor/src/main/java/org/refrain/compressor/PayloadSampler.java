package org.refrain.compressor;

import org.refrain.common.settings.Encoding;
import org.refrain.common.settings.Scheme;
import org.refrain.compressor.search.Chunker;
import org.refrain.compressor.search.Sampler;

/** Samples a payload as its scheme says. Repeats of random bytes are whole files as a rule, so few samples find them. */
final class PayloadSampler {
    private final Sampler usual;
    private final Sampler ofRandom;

    PayloadSampler(Encoding encoding) {
        if (encoding.scheme() == Scheme.CHUNK) {
            usual = new Chunker(encoding.search(), encoding.policy().digest());
            ofRandom = usual;
        } else {
            usual = Sampler.of(encoding.search());
            ofRandom = Sampler.ofRandomBytes(encoding.search());
        }
    }

    Sampler forBytes(boolean random) {
        return random ? ofRandom : usual;
    }
}
