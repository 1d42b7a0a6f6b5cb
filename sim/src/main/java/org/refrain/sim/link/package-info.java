/**
 * The description of a link, and a seeded model of it that reads no clock. Internal: not offered to other programs, and
 * may change in any release.
 */
@NullMarked
package org.refrain.sim.link;

import org.jspecify.annotations.NullMarked;
