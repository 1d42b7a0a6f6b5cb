package org.refrain.endhost.proxy;

import java.net.ProtocolException;
import java.util.List;

/**
 * What the ends tell each other after the hellos. The order is part of the wire format.
 *
 * <pre>
 * type (1) | connection (4) | value (4) | body, in DATA only
 * </pre>
 */
enum ProxyMessage {
    /** Keeps a quiet link alive. */
    PING,
    /** The client has accepted a connection. */
    OPEN,
    /** The body is an encoded block, and the value its length. */
    DATA,
    /** The value is how much more the other end may send. */
    CREDIT,
    /** The application has closed its sending half. */
    END,
    /** The connection was aborted. */
    RESET;

    static final int HEADER_BYTES = 9;

    private static final List<ProxyMessage> BY_TYPE = List.of(values());

    static ProxyMessage ofType(int type) throws ProtocolException {
        if (type >= BY_TYPE.size()) {
            throw new ProtocolException("a message of unknown type " + type + " arrived");
        }
        return BY_TYPE.get(type);
    }
}
