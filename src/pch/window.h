/* Precompiled for every file of the window. */
#include <adwaita.h>
