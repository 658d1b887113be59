// What C++ adds to runtime/portable/compiler/unwind.c: whether a clause takes an exception.
#include <cxxabi.h>

#include <exception>
#include <typeinfo>

#include "unwind-cxx.h"

using namespace __cxxabiv1;

// Ends in null.
using TypeList = const std::type_info *const *;

// If a handler for `wanted` takes the object, this moves `object` to the part of it that the handler gets.
static bool takes(const std::type_info *wanted, const std::type_info *thrown, void *&object) {
  void *part = thrown->__is_pointer_p() ? *static_cast<void **>(object) : object;
  if (!wanted->__do_catch(thrown, &part, 1)) return false;
  object = part;
  return true;
}

static bool lists(TypeList types, const std::type_info *thrown, void *object) {
  while (*types && !takes(*types, thrown, object)) types++;
  return *types;
}

static bool lists(TypeList types, _Unwind_Exception *exception) {
  if (!__is_gxx_exception_class(exception->exception_class)) return *types;
  void *object = __get_object_from_ue(exception);
  return lists(types, __get_exception_header_from_obj(object)->exceptionType, object);
}

// For `catch (T)`.
extern "C" bool __ne_cxx_catches(_Unwind_Exception *exception, const std::type_info *wanted) noexcept {
  // What unwinds a thread that is ending has no language.
  if (!exception->exception_class) return *wanted == typeid(__forced_unwind);
  if (!__is_gxx_exception_class(exception->exception_class)) return *wanted == typeid(__foreign_exception);
  void *object = __get_object_from_ue(exception);
  if (!takes(wanted, __get_exception_header_from_obj(object)->exceptionType, object)) return false;
  __get_exception_header_from_ue(exception)->adjustedPtr = object;
  return true;
}

// For `throw(A, B)`, which C++17 did away with.
extern "C" bool __ne_cxx_forbids(_Unwind_Exception *exception, TypeList allowed) noexcept {
  if (lists(allowed, exception)) return false;
  if (__is_gxx_exception_class(exception->exception_class)) {
    __get_exception_header_from_ue(exception)->languageSpecificData = reinterpret_cast<const unsigned char *>(allowed);
  }
  return true;
}

// The handler for a forbidden exception may throw one that is allowed in its place.
extern "C" void __cxa_call_unexpected(void *forbidden) {
  auto *exception = static_cast<_Unwind_Exception *>(forbidden);
  __cxa_begin_catch(exception);
  struct Catching {
    ~Catching() { __cxa_end_catch(); }
  } catching;
  if (!__is_gxx_exception_class(exception->exception_class)) std::terminate();

  const __cxa_exception *header = __get_exception_header_from_ue(exception);
  const auto allowed = reinterpret_cast<TypeList>(header->languageSpecificData);
  try {
    __unexpected(header->unexpectedHandler);
  } catch (...) {
    if (lists(allowed, &__cxa_get_globals_fast()->caughtExceptions->unwindHeader)) throw;
    if (lists(allowed, &typeid(std::bad_exception), nullptr)) throw std::bad_exception();
    __terminate(header->terminateHandler);
  }
}
