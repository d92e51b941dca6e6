; What the generated code and the engine's memory call. None of these traps, whatever it is given.

; The real nearest to a / b. Past 2^53 converting each first would round twice, so this divides long-hand
; until the quotient has 63 bits, of which the last tells whether anything remains.
define double @quotient(i64 %a, i64 %b) nounwind {
start:
  %top = call i64 @llvm.abs.i64(i64 %a, i1 false)
  %bottom = call i64 @llvm.abs.i64(i64 %b, i1 false)
  %bits = or i64 %top, %bottom
  %small = icmp ult i64 %bits, 9007199254740992
  %none = icmp eq i64 %a, 0
  %by_none = icmp eq i64 %b, 0
  %zero = or i1 %none, %by_none
  %plain = or i1 %small, %zero
  br i1 %plain, label %exact, label %long
exact:
  %x = sitofp i64 %a to double
  %y = sitofp i64 %b to double
  %ratio = fdiv double %x, %y
  ret double %ratio
long:
  %first = udiv i64 %top, %bottom
  %first_rest = urem i64 %top, %bottom
  br label %again
again:
  %q = phi i64 [%first, %long], [%next, %digit]
  %rest = phi i64 [%first_rest, %long], [%next_rest, %digit]
  %scale = phi double [1.0, %long], [%half, %digit]
  %short = icmp ult i64 %q, 4611686018427387904
  br i1 %short, label %digit, label %done
digit:
  %doubled = shl i64 %rest, 1
  %goes = icmp uge i64 %doubled, %bottom
  %taken = select i1 %goes, i64 %bottom, i64 0
  %next_rest = sub i64 %doubled, %taken
  %one = zext i1 %goes to i64
  %shifted = shl i64 %q, 1
  %next = or i64 %shifted, %one
  %half = fmul double %scale, 0.5
  br label %again
done:
  %remains = icmp ne i64 %rest, 0
  %sticky = zext i1 %remains to i64
  %marked = or i64 %q, %sticky
  %unscaled = uitofp i64 %marked to double
  %size = fmul double %unscaled, %scale
  %signs = xor i64 %a, %b
  %negative = icmp slt i64 %signs, 0
  %negated = fneg double %size
  %result = select i1 %negative, double %negated, double %size
  ret double %result
}

; Halves go away from zero.
define i64 @rounded(double %x) nounwind {
  %whole = call i64 @llvm.fptosi.sat.i64.f64(double %x)
  %back = sitofp i64 %whole to double
  %part = fsub double %x, %back
  %up = fcmp oge double %part, 0.5
  %down = fcmp ole double %part, -0.5
  %plus = zext i1 %up to i64
  %minus = sext i1 %down to i64
  %step = add i64 %plus, %minus
  %result = add i64 %whole, %step
  ret i64 %result
}

; Takes the divisor's sign. The processor would trap on 0, and on the minimum int by -1; 1 stands in for both.
define i64 @mod.i64(i64 %a, i64 %b) nounwind {
  %above = add i64 %b, 1
  %traps = icmp ule i64 %above, 1
  %divisor = select i1 %traps, i64 1, i64 %b
  %rest = srem i64 %a, %divisor
  %signs = xor i64 %rest, %b
  %opposed = icmp slt i64 %signs, 0
  %some = icmp ne i64 %rest, 0
  %turn = and i1 %opposed, %some
  %turned = add i64 %rest, %b
  %result = select i1 %turn, i64 %turned, i64 %rest
  ret i64 %result
}

; Takes the divisor's sign, even as a zero.
define double @mod.double(double %a, double %b) nounwind {
  %rest = frem double %a, %b
  %rest_below = fcmp olt double %rest, 0.0
  %b_below = fcmp olt double %b, 0.0
  %opposed = xor i1 %rest_below, %b_below
  %turned = fadd double %rest, %b
  %some = select i1 %opposed, double %turned, double %rest
  %zero = call double @llvm.copysign.f64(double 0.0, double %b)
  %none = fcmp oeq double %rest, 0.0
  %result = select i1 %none, double %zero, double %some
  ret double %result
}

; 1 while a flasher is up. Two periods above zero always add up within 64 bits without a sign.
define i8 @flashing(i64 %elapsed, i64 %on, i64 %off) nounwind {
  %lit = icmp sgt i64 %on, 0
  %dark = icmp sgt i64 %off, 0
  %cycles = and i1 %lit, %dark
  %sum = add i64 %on, %off
  %period = select i1 %cycles, i64 %sum, i64 1
  %size = call i64 @llvm.abs.i64(i64 %elapsed, i1 false)
  %rest = urem i64 %size, %period
  %early = icmp slt i64 %elapsed, 0
  %some = icmp ne i64 %rest, 0
  %turn = and i1 %early, %some
  %turned = sub i64 %period, %rest
  %phase = select i1 %turn, i64 %turned, i64 %rest
  %within = icmp ult i64 %phase, %on
  %up = and i1 %lit, %within
  %result = zext i1 %up to i8
  ret i8 %result
}

; Lists the slots that differ between two memories of whole words, and gives their count. `slot_at` has the
; slot of each byte. The reals end at `reals`, and differ by value; single bytes begin at `bools`.
define i64 @differing(ptr %a, ptr %b, i64 %reals, i64 %bools, i64 %size, ptr %slot_at, ptr %found) nounwind {
start:
  br label %word
word:
  %at = phi i64 [0, %start], [%next, %onward]
  %count = phi i64 [0, %start], [%counted, %onward]
  %in_a = getelementptr i8, ptr %a, i64 %at
  %in_b = getelementptr i8, ptr %b, i64 %at
  %x = load i64, ptr %in_a
  %y = load i64, ptr %in_b
  %same = icmp eq i64 %x, %y
  br i1 %same, label %onward, label %differs
differs:
  %is_bools = icmp uge i64 %at, %bools
  br i1 %is_bools, label %byte, label %number
number:
  %real_x = bitcast i64 %x to double
  %real_y = bitcast i64 %y to double
  %unequal = fcmp une double %real_x, %real_y
  %is_whole = icmp uge i64 %at, %reals
  %counts = or i1 %is_whole, %unequal
  %after_number = call i64 @append_if(ptr %slot_at, i64 %at, ptr %found, i64 %count, i1 %counts)
  br label %onward
byte:
  %index = phi i64 [%at, %differs], [%next_index, %byte]
  %so_far = phi i64 [%count, %differs], [%after_byte, %byte]
  %byte_in_a = getelementptr i8, ptr %a, i64 %index
  %byte_in_b = getelementptr i8, ptr %b, i64 %index
  %p = load i8, ptr %byte_in_a
  %q = load i8, ptr %byte_in_b
  %flipped = icmp ne i8 %p, %q
  %after_byte = call i64 @append_if(ptr %slot_at, i64 %index, ptr %found, i64 %so_far, i1 %flipped)
  %next_index = add i64 %index, 1
  %place = and i64 %next_index, 7
  %last = icmp eq i64 %place, 0
  br i1 %last, label %onward, label %byte
onward:
  %counted = phi i64 [%count, %word], [%after_number, %number], [%after_byte, %byte]
  %next = add i64 %at, 8
  %more = icmp ult i64 %next, %size
  br i1 %more, label %word, label %done
done:
  ret i64 %counted
}

; Appends a slot to `found` if it counts. It is written even if not, so `found` needs one spare entry.
define internal i64 @append_if(ptr %slot_at, i64 %at, ptr %found, i64 %count, i1 %counts) nounwind {
  %owner = getelementptr i32, ptr %slot_at, i64 %at
  %slot = load i32, ptr %owner
  %entry = getelementptr i32, ptr %found, i64 %count
  store i32 %slot, ptr %entry
  %one = zext i1 %counts to i64
  %result = add i64 %count, %one
  ret i64 %result
}

; Copies the bytes at `count` offsets, at least one, to `kept`. Gives 0 if they were there already.
define i64 @gather(ptr %m, ptr %offsets, i64 %count, ptr %kept) nounwind {
start:
  br label %again
again:
  %index = phi i64 [0, %start], [%next, %again]
  %so_far = phi i8 [0, %start], [%news, %again]
  %entry = getelementptr i32, ptr %offsets, i64 %index
  %offset = load i32, ptr %entry
  %source = getelementptr i8, ptr %m, i32 %offset
  %byte = load i8, ptr %source
  %copy = getelementptr i8, ptr %kept, i64 %index
  %old = load i8, ptr %copy
  store i8 %byte, ptr %copy
  %difference = xor i8 %byte, %old
  %news = or i8 %so_far, %difference
  %next = add i64 %index, 1
  %more = icmp ult i64 %next, %count
  br i1 %more, label %again, label %done
done:
  %result = zext i8 %news to i64
  ret i64 %result
}
