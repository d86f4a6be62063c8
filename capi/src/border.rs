//! Pointers from C, as references or as errors.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::{ptr, slice};

use crate::status::{Failure, Status, guarded};

/// Bytes with no terminator. `data` may be NULL if `length` is 0.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Text {
    data: *const c_char,
    length: usize,
}

impl Text {
    pub(crate) fn of(bytes: &(impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { data: bytes.as_ref().as_ptr().cast(), length: bytes.as_ref().len() }
    }

    /// `name` is the argument's, for the message.
    pub(crate) fn bytes(&self, name: &str) -> Result<&[u8], Failure> {
        // SAFETY: a `Text` comes from `of`, or from a caller who vouches for it.
        unsafe { array(self.data.cast(), self.length, name) }
    }

    pub(crate) fn utf8(&self, name: &str) -> Result<&str, Failure> {
        let not_utf8 = |error| Status::MbcpNotUtf8.because(format_args!("`{name}`: {error}"));
        str::from_utf8(self.bytes(name)?).map_err(not_utf8)
    }
}

/// # Safety
///
/// `data` is null or points at `length` items, which stay for `'a`.
pub unsafe fn array<'a, T>(data: *const T, length: usize, name: &str) -> Result<&'a [T], Failure> {
    match length {
        0 => Ok(&[]),
        _ if data.is_null() => Err(null(name)),
        _ if length > isize::MAX.unsigned_abs() / size_of::<T>() => {
            Err(Status::MbcpOutOfRange.because(format_args!("`{name}` cannot be {length} long")))
        }
        // SAFETY: it is not null, and the rest is the caller's promise.
        _ => Ok(unsafe { slice::from_raw_parts(data, length) }),
    }
}

/// A reference that C may have left null.
pub fn given<T>(pointer: Option<T>, name: &str) -> Result<T, Failure> {
    pointer.ok_or_else(|| null(name))
}

fn null(name: &str) -> Failure {
    Status::MbcpNullPointer.because(format_args!("`{name}` is NULL"))
}

/// The body of a function that gives one value.
pub fn giving<T>(
    out: Option<&mut MaybeUninit<T>>,
    make: impl FnOnce() -> Result<T, Failure>,
) -> Status {
    guarded(|| {
        let out = given(out, "out")?;
        out.write(make()?);
        Ok(())
    })
}

/// The body of a function that makes a handle, which is null unless `make` succeeds.
pub fn making<T>(
    out: Option<&mut MaybeUninit<*mut T>>,
    make: impl FnOnce() -> Result<T, Failure>,
) -> Status {
    guarded(|| {
        let out = given(out, "out")?.write(ptr::null_mut());
        *out = Box::into_raw(Box::new(make()?));
        Ok(())
    })
}

/// The body of a function that frees a handle.
pub fn freeing<T>(handle: Option<Box<T>>) -> Status {
    guarded(|| {
        drop(handle);
        Ok(())
    })
}

pub fn nth<'a, T>(items: &'a [T], nth: usize, noun: &str) -> Result<&'a T, Failure> {
    items.get(nth).ok_or_else(|| {
        Status::MbcpOutOfRange.because(format_args!("no {noun} {nth}: there are {}", items.len()))
    })
}
