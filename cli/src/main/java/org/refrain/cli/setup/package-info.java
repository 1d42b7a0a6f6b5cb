/** The command that makes a service of a link. Internal: not offered to other programs, and may change in any release. */
@NullMarked
package org.refrain.cli.setup;

import org.jspecify.annotations.NullMarked;
