/**
 * The tunnel's encryption: a Noise handshake, sealed datagrams, and the timers that carry them through NAT and restarts.
 * {@code docs/tunnel-protocol.md} gives the format. Start at {@link org.refrain.link.secure.SecureChannel}.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.link.secure;

import org.jspecify.annotations.NullMarked;
