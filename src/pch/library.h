/* Precompiled for every file without GTK: parsing it anew would be nearly half of a build. */
#include <gio/gio.h>
