/**
 * Values as people write them: sizes, addresses, file names and keys.
 *
 * <p>Internal: not offered to other programs, and may change in any release.
 */
@NullMarked
package org.refrain.cli.values;

import org.jspecify.annotations.NullMarked;
