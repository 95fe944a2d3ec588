//! What tells one memo from another: its query, its path, and a detail of any type.

use std::any::{Any, TypeId};
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxBuildHasher;
use smol_str::SmolStr;

use super::FilePath;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    query: TypeId,
    pub path: FilePath,
    detail: StoredDetail,
    /// The name of the query, for the message about a cycle.
    #[cfg(debug_assertions)]
    name: &'static str,
}

/// Anything that can be compared may be the detail of a key.
pub trait Detail {
    fn to_stored(&self) -> StoredDetail;
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum StoredDetail {
    None,
    /// Most details are short names, and those need no allocation.
    Text(SmolStr),
    Other(AnyDetail),
}

#[derive(Clone)]
pub struct AnyDetail(Arc<dyn Comparable>);

trait Comparable: Any + Send + Sync {
    fn equals(&self, other: &dyn Any) -> bool;
    fn hash_value(&self) -> u64;
}

impl<T: Eq + Hash + Any + Send + Sync> Comparable for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn hash_value(&self) -> u64 {
        FxBuildHasher.hash_one(self)
    }
}

impl PartialEq for AnyDetail {
    fn eq(&self, other: &Self) -> bool {
        (*self.0).equals(&*other.0)
    }
}

impl Eq for AnyDetail {}

impl Hash for AnyDetail {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64((*self.0).hash_value());
    }
}

impl Detail for str {
    fn to_stored(&self) -> StoredDetail {
        StoredDetail::Text(self.into())
    }
}

impl<T: Clone + Eq + Hash + Any + Send + Sync> Detail for T {
    fn to_stored(&self) -> StoredDetail {
        StoredDetail::Other(AnyDetail(Arc::new(self.clone())))
    }
}

impl Key {
    pub fn of<F: 'static>(_query: &F, path: &FilePath) -> Self {
        Self {
            query: TypeId::of::<F>(),
            path: path.clone(),
            detail: StoredDetail::None,
            #[cfg(debug_assertions)]
            name: std::any::type_name::<F>(),
        }
    }

    pub fn with(self, detail: &(impl Detail + ?Sized)) -> Self {
        Self { detail: detail.to_stored(), ..self }
    }

    pub fn has_detail(&self) -> bool {
        !matches!(self.detail, StoredDetail::None)
    }
}

/// The memos that are being worked out, each inside the next. A release build keeps none.
#[derive(Clone, Default)]
pub(super) struct UnderWay(#[cfg(debug_assertions)] Option<Arc<(Key, UnderWay)>>);

impl UnderWay {
    /// Panics if the key is under way already, as it would then wait for itself.
    #[cfg(debug_assertions)]
    pub fn and(&self, key: &Key) -> Self {
        let outer = || std::iter::successors(self.0.as_deref(), |(_, next)| next.0.as_deref()).map(|(key, _)| key);
        let names = || outer().map(|key| key.name).collect::<Vec<_>>().join(", inside ");
        assert!(outer().all(|other| other != key), "{} asks for itself on {}, inside {}", key.name, key.path, names());
        Self(Some(Arc::new((key.clone(), self.clone()))))
    }

    #[cfg(not(debug_assertions))]
    pub fn and(&self, _: &Key) -> Self {
        Self()
    }
}
