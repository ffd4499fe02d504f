//! What a Windows file has besides its content.
#![allow(unsafe_code)]

use std::ffi::OsString;
use std::fs::{self, File, Metadata};
use std::io;
use std::os::windows::ffi::{OsStrExt, OsStringExt};
use std::os::windows::fs::{FileTimesExt, MetadataExt};
use std::path::Path;
use std::ptr::null_mut;

use anyhow::{Context, Result, ensure};
use windows_sys::Win32::Foundation::{
    ERROR_INVALID_FUNCTION, ERROR_NOT_SUPPORTED, INVALID_HANDLE_VALUE, LocalFree, WIN32_ERROR,
};
use windows_sys::Win32::Security::Authorization::{
    GetNamedSecurityInfoW, SE_FILE_OBJECT, SetNamedSecurityInfoW,
};
use windows_sys::Win32::Security::{
    ACL, DACL_SECURITY_INFORMATION, EqualSid, GetSecurityDescriptorControl,
    OWNER_SECURITY_INFORMATION, PROTECTED_DACL_SECURITY_INFORMATION, PSECURITY_DESCRIPTOR, PSID,
    SE_DACL_PROTECTED, UNPROTECTED_DACL_SECURITY_INFORMATION,
};
use windows_sys::Win32::Storage::FileSystem::{
    FILE_ATTRIBUTE_ENCRYPTED, FindClose, FindFirstStreamW, FindNextStreamW, FindStreamInfoStandard,
    MOVEFILE_REPLACE_EXISTING, MoveFileExW, WIN32_FIND_STREAM_DATA,
};

pub fn count_links(file: &File) -> io::Result<u64> {
    Ok(winapi_util::file::information(file)?.number_of_links())
}

/// A new file is as open as its folder, so it gets the old one's protection before any text.
pub fn prepare(old: &Path, new: &Path) -> Result<()> {
    let is_encrypted = |path| {
        fs::metadata(path).map(|data| data.file_attributes() & FILE_ATTRIBUTE_ENCRYPTED != 0)
    };
    ensure!(
        !is_encrypted(old)? || is_encrypted(new)?,
        "the file is encrypted and its folder is not, so a new one would not be"
    );
    copy_security(old, new).context("cannot keep its owner and access control list")?;
    copy_streams(old, new).context("cannot keep its alternate data streams")
}

/// The time of creation. Flags such as "hidden" are part of the permissions.
pub fn copy_attributes(_old: &File, original: &Metadata, new: &File) -> Result<()> {
    let times = fs::FileTimes::new().set_created(original.created()?);
    new.set_times(times).context("cannot keep its time of creation")
}

pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    // SAFETY: both names end with a NUL, and outlive the call.
    match unsafe { MoveFileExW(wide(from).as_ptr(), wide(to).as_ptr(), MOVEFILE_REPLACE_EXISTING) }
    {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}

fn copy_security(old: &Path, new: &Path) -> io::Result<()> {
    let (Some(wanted), Some(fresh)) = (Security::of(old)?, Security::of(new)?) else {
        return Ok(());
    };
    let mut parts = DACL_SECURITY_INFORMATION | wanted.inheritance();
    // Setting an owner takes a right of its own, even if it is the same one.
    if wanted.has_another_owner_than(&fresh) {
        parts |= OWNER_SECURITY_INFORMATION;
    }
    let Security { owner, access, .. } = wanted;
    // SAFETY: the name ends with a NUL, and the two pointers are into `wanted`, which is alive.
    check(unsafe {
        SetNamedSecurityInfoW(
            wide(new).as_ptr(),
            SE_FILE_OBJECT,
            parts,
            owner,
            null_mut(),
            access,
            null_mut(),
        )
    })
}

/// A file's owner and access control list. Each is null, or points into the descriptor.
struct Security {
    descriptor: PSECURITY_DESCRIPTOR,
    owner: PSID,
    access: *mut ACL,
}

impl Security {
    /// `None` on a file system that has no such thing.
    fn of(path: &Path) -> io::Result<Option<Self>> {
        let (mut descriptor, mut owner, mut access) = (null_mut(), null_mut(), null_mut());
        // SAFETY: the name ends with a NUL, and each part that is asked for has a place to go.
        let status = unsafe {
            GetNamedSecurityInfoW(
                wide(path).as_ptr(),
                SE_FILE_OBJECT,
                OWNER_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION,
                &mut owner,
                null_mut(),
                &mut access,
                null_mut(),
                &mut descriptor,
            )
        };
        match status {
            ERROR_NOT_SUPPORTED | ERROR_INVALID_FUNCTION => Ok(None),
            _ => check(status).map(|()| Some(Self { descriptor, owner, access })),
        }
    }

    /// Whether the list takes over entries from the folder's, as a flag for setting it.
    fn inheritance(&self) -> u32 {
        let (mut control, mut revision) = (0, 0);
        // SAFETY: the descriptor is the system's own, and alive.
        unsafe { GetSecurityDescriptorControl(self.descriptor, &mut control, &mut revision) };
        match control & SE_DACL_PROTECTED {
            0 => UNPROTECTED_DACL_SECURITY_INFORMATION,
            _ => PROTECTED_DACL_SECURITY_INFORMATION,
        }
    }

    fn has_another_owner_than(&self, other: &Self) -> bool {
        if self.owner.is_null() || other.owner.is_null() {
            return !self.owner.is_null();
        }
        // SAFETY: neither is null, so both point into descriptors that are alive.
        unsafe { EqualSid(self.owner, other.owner) == 0 }
    }
}

impl Drop for Security {
    fn drop(&mut self) {
        // SAFETY: the system allocated the descriptor for this call to free, once.
        unsafe { LocalFree(self.descriptor) };
    }
}

/// Such as the one that marks a file as downloaded.
fn copy_streams(old: &Path, new: &Path) -> io::Result<()> {
    for name in streams(old).iter().filter(|&name| name != "::$DATA") {
        let of = |path: &Path| OsString::from_iter([path.as_os_str(), name]);
        io::copy(&mut File::open(of(old))?, &mut File::create(of(new))?)?;
    }
    Ok(())
}

/// Their names, as suffixes for the path. A file system that cannot list streams has none.
fn streams(path: &Path) -> Vec<OsString> {
    let (mut names, mut stream) = (Vec::new(), WIN32_FIND_STREAM_DATA::default());
    // SAFETY: the name ends with a NUL, `stream` is what this level of information fills in, and
    // the handle is used only while it is valid.
    unsafe {
        let list = FindFirstStreamW(
            wide(path).as_ptr(),
            FindStreamInfoStandard,
            (&raw mut stream).cast(),
            0,
        );
        if list == INVALID_HANDLE_VALUE {
            return names;
        }
        loop {
            names.extend(
                stream.cStreamName.split(|&unit| unit == 0).next().map(OsString::from_wide),
            );
            if FindNextStreamW(list, (&raw mut stream).cast()) == 0 {
                break;
            }
        }
        FindClose(list);
    }
    names
}

fn wide(path: &Path) -> Vec<u16> {
    path.as_os_str().encode_wide().chain([0]).collect()
}

fn check(status: WIN32_ERROR) -> io::Result<()> {
    if status == 0 { Ok(()) } else { Err(io::Error::from_raw_os_error(status as i32)) }
}
