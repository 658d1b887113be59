/* All that std::shared_ptr needs, for a program that has no libc and so no C++ library. */
#include "portable/entry.h"

/* Under -fno-rtti, std::make_shared asks this whether a type_info is that of its tag, which only older headers pass. */
OVERRIDABLE bool _ZNSt19_Sp_make_shared_tag5_S_eqERKSt9type_info(const void *type) { return false; }

/* See lock.h. */
OVERRIDABLE char __libc_single_threaded = true;
