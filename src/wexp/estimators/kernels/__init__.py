"""The compiled searches, lattices and samplers behind the estimators. Not a public interface."""
