/* Where translations are found. */
#pragma once

/* Makes gettext use the catalogues of @domain that lie beside the program, if there are any, so
 * that a build tree, a moved installation and the portable build find their own. A library binds
 * its domain as it starts, so call this afterwards. */
void tg_catalogues_prefer_own (const char *domain);
