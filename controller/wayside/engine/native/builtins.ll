; Functions that Python calls directly, as it does those of a C extension. They use only CPython's stable ABI.
; `self` is a bytes object with the addresses and numbers that were bound, and `arguments` is a tuple.

@_Py_TrueStruct = external global i8
@_Py_FalseStruct = external global i8
@PyList_Type = external global i8
@PyTuple_Type = external global i8
declare ptr @PyBytes_AsString(ptr)
declare ptr @PyList_GetItem(ptr, i64)
declare ptr @PyTuple_GetItem(ptr, i64)
declare ptr @PyObject_Type(ptr)
declare void @Py_DecRef(ptr)
declare ptr @PyErr_Occurred()
declare ptr @PyLong_FromLongLong(i64)
declare i64 @PyLong_AsUnsignedLongLongMask(ptr)

; run_steps(now, dt) calls the function `run` on `memory`, and gives its fault code.
define ptr @run_steps(ptr %self, ptr %arguments) nounwind {
  %bound = call ptr @PyBytes_AsString(ptr %self)
  %words = load {ptr, ptr}, ptr %bound
  %run = extractvalue {ptr, ptr} %words, 0
  %memory = extractvalue {ptr, ptr} %words, 1
  %first = call ptr @PyTuple_GetItem(ptr %arguments, i64 0)
  %second = call ptr @PyTuple_GetItem(ptr %arguments, i64 1)
  %now = call i64 @PyLong_AsUnsignedLongLongMask(ptr %first)
  %dt = call i64 @PyLong_AsUnsignedLongLongMask(ptr %second)
  %error = call ptr @PyErr_Occurred()
  %fine = icmp eq ptr %error, null
  br i1 %fine, label %call, label %raise
call:
  %code = call i64 %run(ptr %memory, i64 %now, i64 %dt)
  %result = call ptr @PyLong_FromLongLong(i64 %code)
  ret ptr %result
raise:
  ret ptr null
}

; store_bools(items) stores items[index] at an offset of `memory`, for `count` pairs of those, at least one.
; It gives 0 unless `items` is a list or tuple and each is True or False; the caller must then store them all.
; An item's address is compared and never followed, and no branch depends on which of the two it is.
define ptr @store_bools(ptr %self, ptr %items) nounwind {
start:
  %bound = call ptr @PyBytes_AsString(ptr %self)
  %words = load {ptr, ptr, i64}, ptr %bound
  %memory = extractvalue {ptr, ptr, i64} %words, 0
  %pairs = extractvalue {ptr, ptr, i64} %words, 1
  %count = extractvalue {ptr, ptr, i64} %words, 2
  %type = call ptr @PyObject_Type(ptr %items)
  call void @Py_DecRef(ptr %type)
  %is_list = icmp eq ptr %type, @PyList_Type
  %is_tuple = icmp eq ptr %type, @PyTuple_Type
  %get_item = select i1 %is_list, ptr @PyList_GetItem, ptr @PyTuple_GetItem
  %usable = or i1 %is_list, %is_tuple
  br i1 %usable, label %get, label %done
get:
  %n = phi i64 [0, %start], [%next, %store]
  %bools_so_far = phi i64 [1, %start], [%all_bools, %store]
  %pair_address = getelementptr {i64, i64}, ptr %pairs, i64 %n
  %pair = load {i64, i64}, ptr %pair_address
  %index = extractvalue {i64, i64} %pair, 0
  %item = call ptr %get_item(ptr %items, i64 %index)
  %missing = icmp eq ptr %item, null
  br i1 %missing, label %raise, label %store
store:
  %is_true = icmp eq ptr %item, @_Py_TrueStruct
  %is_false = icmp eq ptr %item, @_Py_FalseStruct
  %is_bool = or i1 %is_true, %is_false
  %flag = zext i1 %is_bool to i64
  %all_bools = and i64 %bools_so_far, %flag
  %offset = extractvalue {i64, i64} %pair, 1
  %target = getelementptr i8, ptr %memory, i64 %offset
  %byte = zext i1 %is_true to i8
  store i8 %byte, ptr %target
  %next = add i64 %n, 1
  %more = icmp ult i64 %next, %count
  br i1 %more, label %get, label %done
done:
  %stored = phi i64 [0, %start], [%all_bools, %store]
  %result = call ptr @PyLong_FromLongLong(i64 %stored)
  ret ptr %result
raise:
  ret ptr null
}
