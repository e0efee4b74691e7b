//! Errors as codes with messages, and C's pointers as Rust's references.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Success.
pub const BLINDRX_OK: i32 = 0;
/// A pointer is null.
pub const BLINDRX_ERROR_NULL: i32 = 1;
/// A name, a value or a length is wrong.
pub const BLINDRX_ERROR_INPUT: i32 = 2;
/// A file could not be read.
pub const BLINDRX_ERROR_FILE: i32 = 3;
/// A bug in blindrx.
pub const BLINDRX_ERROR_INTERNAL: i32 = 4;

pub(crate) struct Failure {
    code: i32,
    message: String,
}

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub fn input(message: String) -> Self {
        Self { code: BLINDRX_ERROR_INPUT, message }
    }

    fn null(name: &str) -> Self {
        Self { code: BLINDRX_ERROR_NULL, message: format!("the argument `{name}` is null") }
    }
}

impl From<blindrx::Error> for Failure {
    fn from(error: blindrx::Error) -> Self {
        let code =
            if matches!(error, blindrx::Error::Io { .. }) { BLINDRX_ERROR_FILE } else { BLINDRX_ERROR_INPUT };
        Self { code, message: error.to_string() }
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// The message of this thread's last error, or an empty string. It stays valid until the next error.
#[unsafe(no_mangle)]
pub extern "C" fn blindrx_last_error() -> *const c_char {
    LAST_ERROR.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// Runs the body of an exported function. No panic gets past it.
pub(crate) fn guarded(body: impl FnOnce() -> Result<()>) -> i32 {
    let failure = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => return BLINDRX_OK,
        Ok(Err(failure)) => failure,
        Err(_) => Failure {
            code: BLINDRX_ERROR_INTERNAL,
            message: "blindrx has a bug; standard error says where".into(),
        },
    };
    // Once the thread is ending, there is nowhere to keep the message.
    let _ = LAST_ERROR.try_with(|message| message.replace(c_string(&failure.message)));
    failure.code
}

pub(crate) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "?")).unwrap_or_default()
}

pub(crate) unsafe fn borrow<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    unsafe { pointer.as_ref() }.ok_or_else(|| Failure::null(name))
}

pub(crate) unsafe fn borrow_mut<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T> {
    unsafe { pointer.as_mut() }.ok_or_else(|| Failure::null(name))
}

pub(crate) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    let bytes = unsafe { CStr::from_ptr(borrow(pointer, name)?) };
    bytes.to_str().map_err(|_| Failure::input(format!("the argument `{name}` is not UTF-8")))
}

/// Where a result goes. What is there now may be uninitialised, so it is never read.
pub(crate) struct Out<T>(*mut T);

impl<T: Copy> Out<T> {
    pub unsafe fn new(pointer: *mut T, name: &str) -> Result<Self> {
        if pointer.is_null() { Err(Failure::null(name)) } else { Ok(Self(pointer)) }
    }

    pub fn set(self, value: T) {
        // SAFETY: whoever called `new` promised a valid pointer.
        unsafe { self.0.write(value) }
    }
}

/// The length of the caller's array `values`, which may be null only if it is empty.
pub(crate) fn length<T>(values: *const T, count: i64) -> Result<usize> {
    const MOST: i64 = 1 << 30;
    if !(0..=MOST).contains(&count) {
        return Err(Failure::input(format!("count is {count}; use 0 to {MOST}")));
    }
    if values.is_null() && count > 0 { Err(Failure::null("values")) } else { Ok(count as usize) }
}

/// One of `items`, by an index from C.
pub(crate) fn at<'a, T>(items: &'a [T], index: i32, what: &str) -> Result<&'a T> {
    let item = usize::try_from(index).ok().and_then(|index| items.get(index));
    item.ok_or_else(|| {
        Failure::input(format!("index is {index}, but there are {} {what}, counted from 0", items.len()))
    })
}
